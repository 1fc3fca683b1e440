# A Node team: one line ending, and room for the lock file.
extends: recommended
exclude: ["vendor/"]

checks:
  line-endings: { style: lf }
  large-files:
    - { max: 300KB, exclude: [package-lock.json] }
    - { max: 3MB, files: [package-lock.json] }
