/**
 * The manual's `prepare` script. Under `--omit=dev` there is no stagegate to call, and `exit 0` is
 * the one way to say "never mind" that sh, cmd.exe and the shells of Yarn and Bun all know.
 */
export const prepareCommand = "stagegate install || exit 0";
