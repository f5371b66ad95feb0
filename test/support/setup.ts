import { Arena } from "@morphogen/wasm";
import fc from "fast-check";

fc.configureGlobal({ seed: 1952 });

// Growth detaches every view of an arena, but rarely. Detaching at each allocation makes code that
// holds a view across one fail every time.
const allocate = Arena.prototype.allocate;
if (allocate.name === "allocate") {
  Arena.prototype.allocate = function allocateAndDetach(bytes) {
    this.memory.grow(0);
    return allocate.call(this, bytes);
  };
}
