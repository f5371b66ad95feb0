export { dgPlugin } from "./plugin.js";
