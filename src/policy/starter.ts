/** What `init` writes. */
export const starterPolicy = `# What may be committed here. \`stagegate explain\` lists every check and its options.
extends: recommended

# No check looks at these:
# exclude: ["vendor/"]

# Change a limit, or mend instead of blocking:
# checks:
#   large-files: { max: 1MB, max-lock-file: 10MB }
#   trailing-whitespace: { fix: true }

# Your own commands, run on exactly what will be committed:
# tasks:
#   eslint: { run: "eslint {files}", files: ["*.js", "*.ts"] }
`;
