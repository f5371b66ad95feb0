import { fuzzEveryReader } from "../test/support/fuzz.js";

fuzzEveryReader(5000);
