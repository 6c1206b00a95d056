export { serveArchive, type Viewer, type ViewerOptions } from "./serve-archive.js";
