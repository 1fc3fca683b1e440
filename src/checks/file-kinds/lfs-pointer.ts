// Recognises the pointer that Git LFS stores in place of a file's content.

/** The LFS specification keeps a pointer below this size, so a larger blob need not be read. */
export const pointerLimit = 1024;

const pointer =
  /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v1\r?\n(?:ext-.*\r?\n)*oid sha256:[0-9a-f]{64}\r?\nsize (\d+)\s*$/;

/** The size of the object that a pointer stands for. Undefined if the text is not a pointer. */
export function lfsObjectSize(text: string): number | undefined {
  const size = pointer.exec(text)?.[1];
  return size === undefined ? undefined : Number(size);
}
