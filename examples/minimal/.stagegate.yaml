# The recommended checks, with a higher size limit.
extends: recommended
checks:
  large-files: { max: 1MB }
