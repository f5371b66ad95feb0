/** Three coordinates; those that a domain lacks are 0. */
export type Point = readonly [number, number, number];

/** The region that is the whole domain. A model file cannot spell this name, so it never clashes. */
export const WHOLE_DOMAIN = "";

/** The whole boundary, unless a mesh file has a region of this name. A closed domain lacks it. */
export const BOUNDARY = "boundary";

/** In a tissue, both sides of every wall between two cells. */
export const WALLS = "walls";

/** A named part of a simplex mesh, of any dimension up to the mesh's. */
export interface MeshRegion {
  readonly dimension: number;
  /** `dimension + 1` vertex numbers for each simplex. No simplex is listed twice. */
  readonly simplices: Int32Array;
}

/** Intervals, triangles or tetrahedra. Every vertex belongs to a cell, and no cell has size zero. */
export interface SimplexMesh {
  /** Of the cells: 2 for a surface in space. */
  readonly dimension: number;
  readonly spaceDimension: number;
  /** `spaceDimension` coordinates for each vertex. */
  readonly points: Float64Array;
  /** `dimension + 1` vertex numbers for each cell. */
  readonly cells: Int32Array;
  /** Holds `WHOLE_DOMAIN` too. */
  readonly regions: ReadonlyMap<string, MeshRegion>;
  /** `dimension` vertex numbers for each facet that has one cell and no periodic partner. */
  readonly boundary: Int32Array;
  /** Each link maps the vertices of one periodic side to those of its partner. Most meshes have none. */
  readonly periodicLinks: readonly ReadonlyMap<number, number>[];
  /** From second-order cells: how far the middle of an edge lies off its chord, by `edgeKey`. */
  readonly bulges?: ReadonlyMap<number, readonly number[]>;
  /** After local refinement: where the vertices would be had no curve been followed. They tile the first mesh. */
  readonly straightPoints?: Float64Array;
  /** Then each cell of the tissue has vertices of its own, and `boundary` holds the walls too. */
  readonly tissue?: Tissue;
}

/** A simplex in which two facets of `WALLS` touch. */
export interface Contact {
  readonly facets: readonly [number, number];
  readonly measure: number;
  /** For each of its corners, the barycentric coordinates in the first facet, followed by those in the second. */
  readonly corners: readonly (readonly number[])[];
}

/** A mesh cut into biological cells, which are numbered from 0. */
export interface Tissue {
  /** For each cell, its number as users know it and then its column, row and layer. */
  readonly labels: readonly (readonly number[])[];
  readonly cellOfVertex: Int32Array;
  /** A number that the copies of a vertex share. Absent if the meshes do not match at some wall. */
  readonly origins?: Int32Array;
  /** For each facet of `WALLS`, the side of a wall that it belongs to. */
  readonly sideOfFacet: Int32Array;
  readonly contacts: readonly Contact[];
}

/** `regular` halves every edge of a marked cell, and `longest` only its longest. */
export type RefinementRule = "regular" | "longest";

export interface BoxAxis {
  readonly from: number;
  readonly to: number;
  readonly cells: number;
  readonly periodic: boolean;
}

export interface BoxSide {
  readonly axis: number;
  /** 0 at `from`, 1 at `to`. */
  readonly end: 0 | 1;
}

/** A named part of a box: of its inside, or of some of its sides. */
export interface BoxRegion {
  /** Absent for a part of the inside. Periodic axes have no sides. */
  readonly sides?: readonly BoxSide[];
  /** Whether the cell or face with this centre belongs to the region. */
  contains(centre: Point): boolean;
}

/** `up` cuts a cell from lower left to upper right, `down` mirrors that in x, `cross` adds a centre. */
export type Diagonal = "up" | "down" | "cross";

export interface Box {
  readonly axes: readonly BoxAxis[];
  /** How its cells are cut into simplices. */
  readonly diagonal: Diagonal;
  /** Holds `WHOLE_DOMAIN` too. */
  readonly regions: ReadonlyMap<string, BoxRegion>;
}

/** Points on a closed surface, with unit normals; three numbers each. */
export interface PointCloud {
  readonly points: Float64Array;
  readonly normals: Float64Array;
  /** They come from a formula, so they are free of noise and facets. */
  readonly exact?: boolean;
}

/** Defines a region as the cells of another whose centres pass a test. */
export interface RegionRule {
  readonly name: string;
  readonly of: string;
  contains(centre: Point): boolean;
}

/** Where a model lives. It offers each representation that it has, and a discretisation takes one. */
export interface Domain {
  /** One line for people: its shape, size and quality. */
  describe(): string;
  /** 0 for a well-mixed model. */
  readonly dimension: number;
  readonly spaceDimension: number;
  /** The dimension of each region, `WHOLE_DOMAIN` included. */
  readonly regions: ReadonlyMap<string, number>;
  readonly periodic: boolean;
  readonly bounds: { readonly lower: Point; readonly upper: Point };
  readonly box?: Box;
  /** Its mesh is cut into the cells of a tissue. */
  readonly tissue?: boolean;
  /** Built on first use and kept. */
  readonly mesh?: () => SimplexMesh;
  /** The vertices of `mesh`, on a surface in space. Throws `MeshError` unless that is closed. */
  readonly cloud?: () => PointCloud;
  /** It was given as points, and its triangles were made up to join them. */
  readonly scattered?: boolean;
  /** `level` counts how often it has been refined. */
  readonly sphere?: { readonly centre: Point; readonly radius: number; readonly level: number };
  /** The same domain at half the spacing, with its regions. */
  refined(): Domain;
  /** The same domain with some cells of `mesh` refined, and as many others as keep it conforming. */
  refinedLocally?(cells: Int32Array, rule: RefinementRule): Domain;
  /** The same domain with one more region. Throws `MeshError` if that is empty. */
  withRegion(rule: RegionRule): Domain;
}
