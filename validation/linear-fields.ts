// Linear finite element fields as plain arrays over the vertices of a mesh, apart from the code under test.
import { edgesOf, meshDomain, simplexMeasures, vertexCount } from "@morphogen/mesh";

/** Options that offer a mesh as the domain type `given`. */
export function givenMesh(mesh, options) {
  const given = {
    name: "given",
    description: "A mesh from the test",
    create: () => meshDomain(mesh, options),
  };
  return { plugins: [{ name: "test", domains: [given] }] };
}

/** A mesh and its uniform refinements. */
export function levelsOf(mesh, count, options) {
  const domains = [meshDomain(mesh, options)];
  while (domains.length <= count) domains.push(domains.at(-1).refined());
  return domains.map((domain) => domain.mesh());
}

export function onVertices(mesh, pieces, name) {
  const { region, fields } = pieces.find((piece) => piece.fields.some((field) => field.name === name));
  const { values } = fields.find((field) => field.name === name);
  const all = new Float64Array(vertexCount(mesh));
  Int32Array.from(new Set(mesh.regions.get(region).simplices))
    .sort()
    .forEach((vertex, node) => (all[vertex] = values[node]));
  return all;
}

/** The same field on the next level, by averaging along the edges. */
export function prolong(mesh, values) {
  const ends = edgesOf(mesh.regions.get("")).set.simplices;
  return new Float64Array(values.length + ends.length / 2).map((_, vertex) => {
    const edge = vertex - values.length;
    return edge < 0 ? values[vertex] : (values[ends[2 * edge]] + values[ends[2 * edge + 1]]) / 2;
  });
}

/** The L² norm and the H¹ seminorm of a − b, on a plane mesh or on one of its curves. */
export function distances(mesh, regionName, a, b) {
  const region = mesh.regions.get(regionName);
  const width = region.dimension + 1;
  let [value, slope] = [0, 0];
  simplexMeasures(mesh, region).forEach((measure, simplex) => {
    const corners = [...region.simplices.subarray(simplex * width, (simplex + 1) * width)];
    const gaps = corners.map((vertex) => a[vertex] - b[vertex]);
    const sum = (terms) => terms.reduce((total, term) => total + term, 0);
    value += (measure * (sum(gaps) ** 2 + sum(gaps.map((gap) => gap ** 2)))) / (width * (width + 1));
    const opposite = (k, axis) =>
      mesh.points[2 * corners[(k + 1) % 3] + axis] - mesh.points[2 * corners[(k + 2) % 3] + axis];
    const along = (axis) => sum(gaps.map((gap, k) => gap * opposite(k, axis))) ** 2;
    slope += width === 2 ? (gaps[0] - gaps[1]) ** 2 / measure : (along(0) + along(1)) / (4 * measure);
  });
  return { value: Math.sqrt(value), slope: Math.sqrt(slope) };
}
