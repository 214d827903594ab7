// Plain words for the errors of the file system.

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
  EROFS: "the file system is read-only",
  ERR_INVALID_ARG_VALUE: "no file can have that name",
};

export function errorCode(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException | undefined)?.code;
}

/** Why a file operation failed, in words that can follow a colon. */
export function reasonOf(thrown: unknown): string {
  return (
    REASONS[errorCode(thrown) ?? ""] ?? (thrown instanceof Error ? thrown.message : `${thrown}`)
  );
}
