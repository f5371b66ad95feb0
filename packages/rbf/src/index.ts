export { rbfPlugin } from "./plugin.js";
