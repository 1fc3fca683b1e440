# For a self-hosted git server. Keep it where only the administrator can write, then run this in
# each bare repository: stagegate install --server --config /etc/stagegate/policy.yaml
extends: recommended

checks:
  large-files: { max: 5MB }
  commit-size: { max: 50MB }
  commit-message: { deny: [wip] }
