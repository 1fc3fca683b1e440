# yaml-language-server: $schema=schemas/policy.schema.json
extends: recommended
checks:
  line-endings: { style: lf }
