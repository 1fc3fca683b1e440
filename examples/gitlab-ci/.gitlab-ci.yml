# For a project that has stagegate as a dev dependency. Findings appear in the merge request's Code Quality.
stagegate:
  image: node:lts
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: 0 # the history back to the merge base
  script:
    - npm ci
    # In a merged results pipeline HEAD is a trial merge, and only there are the two BRANCH_SHA variables set.
    - npx --no -- stagegate check --from "${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-$CI_MERGE_REQUEST_DIFF_BASE_SHA}" --to "${CI_MERGE_REQUEST_SOURCE_BRANCH_SHA:-HEAD}" --format gitlab > stagegate.json
  artifacts:
    when: always
    reports:
      codequality: stagegate.json
