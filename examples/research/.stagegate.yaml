# A research repository: code and figures belong in git, data and results do not.
extends: recommended

checks:
  ignored-files:
    tracked: error
    message: Data and results live on the shared drive. Commit the script that makes them.
  large-files:
    - { max: 200KB, exclude: [figures/, paper/] }
    - { max: 2MB, files: [figures/] }
    - { max: 10MB, files: [paper/] }
