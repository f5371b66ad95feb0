import type { GmshInput, GmshSections } from "./gmsh-input.js";

/** Format 4.1, in which nodes and elements come in blocks, one for each entity of the geometry. */
export function gmsh4Sections(input: GmshInput): GmshSections {
  const { scanner, elements } = input;
  const groupsOfEntity = new Map<string, number[]>();
  const list = (things: string, read: () => number): number[] =>
    Array.from({ length: input.count(things) }, read);

  function readEntities(): void {
    const counts = ["points", "curves", "surfaces", "volumes"].map((things) => input.count(things));
    counts.forEach((count, dimension) => {
      for (let entity = 0; entity < count; entity++) {
        const tag = input.int("an entity number");
        // An entity without a mesh has a box at the limits of the floats, which as text may round to infinity.
        for (let bound = dimension === 0 ? 3 : 6; bound > 0; bound--) {
          if (input.binary) scanner.binary("Int64", "a bounding box");
          else scanner.word("a bounding box");
        }
        groupsOfEntity.set(
          `${dimension} ${tag}`,
          list("groups", () => Math.abs(input.int("a physical group"))),
        );
        if (dimension > 0) list("bounding entities", () => input.int("an entity number"));
      }
    });
  }

  /** Reads a section's header, then blocks that each return how many things they held. */
  function readBlocks(things: string, readBlock: (dimension: number, entity: number) => number): void {
    const blocks = input.count("blocks");
    const total = input.count(things, 4);
    const place = scanner.start;
    input.size("the lowest number");
    input.size("the highest number");
    let found = 0;
    for (let block = 0; block < blocks; block++) {
      found += readBlock(input.int("a dimension"), input.int("an entity number"));
    }
    if (found !== total)
      throw scanner.error(`The header claims ${total} ${things}, but ${found} follow.`, place);
  }

  function readNodeBlock(dimension: number): number {
    const parameters = input.int("0 or 1") === 0 ? 0 : dimension;
    const count = input.count("nodes", 8);
    for (let node = 0; node < count; node++) input.tagNode(input.size("a node number"));
    for (let node = 0; node < count; node++) {
      input.readCoordinates();
      for (let parameter = 0; parameter < parameters; parameter++) input.real("a parametric coordinate");
    }
    return count;
  }

  function readElementBlock(dimension: number, entity: number): number {
    const shape = input.shape();
    const groups = groupsOfEntity.get(`${dimension} ${entity}`);
    const count = input.count("elements", 4);
    for (let element = 0; element < count; element++) {
      input.size("an element number");
      elements.begin(shape, scanner.start, groups);
      for (let node = 0; node < shape.nodes; node++) {
        if (!input.binary) scanner.onLine("a node number");
        elements.nodes.push(input.node(input.size("a node number")));
      }
    }
    return count;
  }

  function readPeriodic(): void {
    for (let left = input.count("periodic links"); left > 0; left--) {
      for (let field = 0; field < 3; field++) input.int("a periodic entity");
      list("entries of a map", () => input.real("an entry of a map"));
      input.readPeriodicLink(input.count("periodic nodes"), () => input.size("a node number"));
    }
  }

  function refusePartitions(): never {
    throw scanner.error("The mesh is partitioned, which is not supported. Save it in one piece.");
  }

  return new Map([
    ["$Entities", readEntities],
    ["$PartitionedEntities", refusePartitions],
    ["$Nodes", () => readBlocks("nodes", readNodeBlock)],
    ["$Elements", () => readBlocks("elements", readElementBlock)],
    ["$Periodic", readPeriodic],
  ]);
}
