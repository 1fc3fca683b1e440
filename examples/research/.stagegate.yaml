# A research repository: code and figures belong in git, data and results do not.
extends: recommended

checks:
  # The .gitignore beside this file lists data/ and results/. This blocks them even after git add -f,
  # and `tracked` also blocks changes to those that were committed earlier.
  ignored-files:
    tracked: error
    message: Data and results live on the shared drive. Commit the script that makes them.
  # Each entry is a limit of its own, for its own files.
  large-files:
    - { max: 200KB, exclude: [figures/, paper/] }
    - { max: 2MB, files: [figures/] }
    - { max: 10MB, files: [paper/] }
