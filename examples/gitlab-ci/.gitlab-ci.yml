# For a project that has stagegate as a dev dependency. Findings appear in the merge request's tests.
stagegate:
  image: node:lts
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: 0 # the history back to the merge base
  script:
    - npm ci
    - npx --no -- stagegate check --from "$CI_MERGE_REQUEST_DIFF_BASE_SHA" --format junit > stagegate.xml
  artifacts:
    when: always
    reports:
      junit: stagegate.xml
