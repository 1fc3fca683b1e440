/** In a folder that has several, prek takes the first. pre-commit knows only the second. */
export const configNames = ["prek.toml", ".pre-commit-config.yaml", ".pre-commit-config.yml"];
