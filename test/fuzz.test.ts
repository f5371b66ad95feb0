import { fuzzEveryReader } from "./support/fuzz.js";

fuzzEveryReader(200);
