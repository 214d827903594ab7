export { errorCode, reasonOf } from "../compiler/file-errors.js";
export { fileLoader, importsFrom, readSource } from "../compiler/source-files.js";
