export { addProduct } from "./parts/product";
