/** What `init` writes. */
export const starterPolicy = `# What may be committed here. \`stagegate explain\` lists every check and its options.
extends: recommended

# No check looks at these:
# exclude: ["vendor/"]

checks:
  large-files: { max: 500KB }
  # Mend instead of blocking:
  # trailing-whitespace: { fix: true }

# Your own commands, run on exactly what will be committed:
# tasks:
#   eslint: { run: "eslint {files}", files: ["*.js", "*.ts"] }
`;
