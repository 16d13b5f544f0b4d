// Generated from polyloc.h by generate.py. Do not edit.

import { int32, real, uint32, uint64 } from "../checks.js";
import { address } from "../handle.js";
import { wasm } from "../module.js";

/** @type {() => number} */
export const version = () =>
  wasm.polyloc_version() >>> 0;

/** @type {(allocate: number, deallocate: number, user: number, error: number) => number} */
export const set_allocator = (allocate, deallocate, user, error) =>
  wasm.polyloc_set_allocator(uint32(allocate, "allocate"), uint32(deallocate, "deallocate"), uint32(user, "user"), uint32(error, "error")) >>> 0;

/** @type {(vertices: number, ringSizes: number, options: number, out: number, error: number) => number} */
export const polygon_create = (vertices, ringSizes, options, out, error) =>
  wasm.polyloc_polygon_create(uint32(vertices, "vertices"), uint32(ringSizes, "ringSizes"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(polygon: object, x: number, y: number) => number} */
export const polygon_locate = (polygon, x, y) =>
  wasm.polyloc_polygon_locate(address(polygon, "polygon"), real(x, "x"), real(y, "y"));

/** @type {(polygon: object, x: number, y: number) => boolean} */
export const polygon_contains = (polygon, x, y) =>
  wasm.polyloc_polygon_contains(address(polygon, "polygon"), real(x, "x"), real(y, "y")) !== 0;

/** @type {(polygon: object, x: number, y: number) => boolean} */
export const polygon_owns = (polygon, x, y) =>
  wasm.polyloc_polygon_owns(address(polygon, "polygon"), real(x, "x"), real(y, "y")) !== 0;

/** @type {(polygon: object, queries: number, out: number) => number} */
export const polygon_locate_batch = (polygon, queries, out) =>
  wasm.polyloc_polygon_locate_batch(address(polygon, "polygon"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(polygon: object, queries: number, out: number) => number} */
export const polygon_contains_batch = (polygon, queries, out) =>
  wasm.polyloc_polygon_contains_batch(address(polygon, "polygon"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(polygon: object, queries: number, out: number) => number} */
export const polygon_owns_batch = (polygon, queries, out) =>
  wasm.polyloc_polygon_owns_batch(address(polygon, "polygon"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(vertices: number, ringSizes: number, fillRule: number, x: number, y: number, out: number, error: number) => number} */
export const rings_locate = (vertices, ringSizes, fillRule, x, y, out, error) =>
  wasm.polyloc_rings_locate(uint32(vertices, "vertices"), uint32(ringSizes, "ringSizes"), uint32(fillRule, "fillRule"), real(x, "x"), real(y, "y"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(polygon: object, out: number, capacity: number) => number} */
export const polygon_save = (polygon, out, capacity) =>
  wasm.polyloc_polygon_save(address(polygon, "polygon"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(bytes: number, size: number, options: number, out: number, error: number) => number} */
export const polygon_open = (bytes, size, options, out, error) =>
  wasm.polyloc_polygon_open(uint32(bytes, "bytes"), uint32(size, "size"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(polygon: object, stats: number) => number} */
export const polygon_stats = (polygon, stats) =>
  wasm.polyloc_polygon_stats(address(polygon, "polygon"), uint32(stats, "stats")) >>> 0;

/** @type {(polygon: object) => number} */
export const polygon_memory = (polygon) =>
  wasm.polyloc_polygon_memory(address(polygon, "polygon")) >>> 0;

/** @type {(polygon: object) => void} */
export const polygon_free = (polygon) =>
  wasm.polyloc_polygon_free(address(polygon, "polygon"));

/** @type {(vertices: number, faces: number, options: number, out: number, error: number) => number} */
export const mesh_create = (vertices, faces, options, out, error) =>
  wasm.polyloc_mesh_create(uint32(vertices, "vertices"), uint32(faces, "faces"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(mesh: object, x: number, y: number) => number} */
export const mesh_locate = (mesh, x, y) =>
  wasm.polyloc_mesh_locate(address(mesh, "mesh"), real(x, "x"), real(y, "y")) >>> 0;

/** @type {(mesh: object, x: number, y: number) => number} */
export const mesh_owner = (mesh, x, y) =>
  wasm.polyloc_mesh_owner(address(mesh, "mesh"), real(x, "x"), real(y, "y")) >>> 0;

/** @type {(mesh: object, queries: number, out: number) => number} */
export const mesh_locate_batch = (mesh, queries, out) =>
  wasm.polyloc_mesh_locate_batch(address(mesh, "mesh"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(mesh: object, queries: number, out: number) => number} */
export const mesh_owner_batch = (mesh, queries, out) =>
  wasm.polyloc_mesh_owner_batch(address(mesh, "mesh"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(mesh: object, out: number, capacity: number) => number} */
export const mesh_save = (mesh, out, capacity) =>
  wasm.polyloc_mesh_save(address(mesh, "mesh"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(bytes: number, size: number, options: number, out: number, error: number) => number} */
export const mesh_open = (bytes, size, options, out, error) =>
  wasm.polyloc_mesh_open(uint32(bytes, "bytes"), uint32(size, "size"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(mesh: object, stats: number) => number} */
export const mesh_stats = (mesh, stats) =>
  wasm.polyloc_mesh_stats(address(mesh, "mesh"), uint32(stats, "stats")) >>> 0;

/** @type {(mesh: object) => number} */
export const mesh_memory = (mesh) =>
  wasm.polyloc_mesh_memory(address(mesh, "mesh")) >>> 0;

/** @type {(mesh: object) => void} */
export const mesh_free = (mesh) =>
  wasm.polyloc_mesh_free(address(mesh, "mesh"));

/** @type {(polygon: object, raster: number, out: number) => number} */
export const polygon_locate_raster = (polygon, raster, out) =>
  wasm.polyloc_polygon_locate_raster(address(polygon, "polygon"), uint32(raster, "raster"), uint32(out, "out")) >>> 0;

/** @type {(mesh: object, raster: number, out: number) => number} */
export const mesh_locate_raster = (mesh, raster, out) =>
  wasm.polyloc_mesh_locate_raster(address(mesh, "mesh"), uint32(raster, "raster"), uint32(out, "out")) >>> 0;

/** @type {(mesh: object, x: number, y: number, out: number) => boolean} */
export const mesh_feature = (mesh, x, y, out) =>
  wasm.polyloc_mesh_feature(address(mesh, "mesh"), real(x, "x"), real(y, "y"), uint32(out, "out")) !== 0;

/** @type {(mesh: object, x: number, y: number, out: number) => boolean} */
export const mesh_barycentric = (mesh, x, y, out) =>
  wasm.polyloc_mesh_barycentric(address(mesh, "mesh"), real(x, "x"), real(y, "y"), uint32(out, "out")) !== 0;

/** @type {(mesh: object, x: number, y: number, out: number, capacity: number) => number} */
export const mesh_locate_all = (mesh, x, y, out, capacity) =>
  wasm.polyloc_mesh_locate_all(address(mesh, "mesh"), real(x, "x"), real(y, "y"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(mesh: object, x: number, y: number) => number} */
export const mesh_edge_below = (mesh, x, y) =>
  wasm.polyloc_mesh_edge_below(address(mesh, "mesh"), real(x, "x"), real(y, "y")) >>> 0;

/** @type {(mesh: object, x: number, y: number) => number} */
export const mesh_edge_above = (mesh, x, y) =>
  wasm.polyloc_mesh_edge_above(address(mesh, "mesh"), real(x, "x"), real(y, "y")) >>> 0;

/** @type {(mesh: object, queries: number, out: number) => number} */
export const mesh_feature_batch = (mesh, queries, out) =>
  wasm.polyloc_mesh_feature_batch(address(mesh, "mesh"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(mesh: object, queries: number, out: number) => number} */
export const mesh_barycentric_batch = (mesh, queries, out) =>
  wasm.polyloc_mesh_barycentric_batch(address(mesh, "mesh"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(mesh: object, queries: number, out: number) => number} */
export const mesh_edge_below_batch = (mesh, queries, out) =>
  wasm.polyloc_mesh_edge_below_batch(address(mesh, "mesh"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(mesh: object, queries: number, out: number) => number} */
export const mesh_edge_above_batch = (mesh, queries, out) =>
  wasm.polyloc_mesh_edge_above_batch(address(mesh, "mesh"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(mesh: object, face: number, x: number, y: number, out: number, capacity: number) => number} */
export const mesh_face_weights = (mesh, face, x, y, out, capacity) =>
  wasm.polyloc_mesh_face_weights(address(mesh, "mesh"), uint32(face, "face"), real(x, "x"), real(y, "y"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(vertices: number, edges: number, options: number, out: number, error: number) => number} */
export const mesh_create_from_edges = (vertices, edges, options, out, error) =>
  wasm.polyloc_mesh_create_from_edges(uint32(vertices, "vertices"), uint32(edges, "edges"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(vertices: number, indices: number, options: number, out: number, error: number) => number} */
export const mesh_create_from_segments = (vertices, indices, options, out, error) =>
  wasm.polyloc_mesh_create_from_segments(uint32(vertices, "vertices"), uint32(indices, "indices"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(mesh: object) => number} */
export const mesh_face_count = (mesh) =>
  wasm.polyloc_mesh_face_count(address(mesh, "mesh")) >>> 0;

/** @type {(mesh: object, face: number, out: number, capacity: number) => number} */
export const mesh_face_corners = (mesh, face, out, capacity) =>
  wasm.polyloc_mesh_face_corners(address(mesh, "mesh"), uint32(face, "face"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(mesh: object, x: number, y: number, out: number, capacity: number) => number} */
export const mesh_hierarchy_trace = (mesh, x, y, out, capacity) =>
  wasm.polyloc_mesh_hierarchy_trace(address(mesh, "mesh"), real(x, "x"), real(y, "y"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(mesh: object, level: number, out: number, capacity: number) => number} */
export const mesh_hierarchy_level = (mesh, level, out, capacity) =>
  wasm.polyloc_mesh_hierarchy_level(address(mesh, "mesh"), uint32(level, "level"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(vertices: number, faces: number, queries: number, options: number, out: number, error: number) => number} */
export const sweep_locate = (vertices, faces, queries, options, out, error) =>
  wasm.polyloc_sweep_locate(uint32(vertices, "vertices"), uint32(faces, "faces"), uint32(queries, "queries"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(vertices: number, indices: number, gap: number, options: number, out: number, error: number) => number} */
export const mesh_create_from_lines = (vertices, indices, gap, options, out, error) =>
  wasm.polyloc_mesh_create_from_lines(uint32(vertices, "vertices"), uint32(indices, "indices"), real(gap, "gap"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(mesh: object, out: number, capacity: number) => number} */
export const mesh_vertices = (mesh, out, capacity) =>
  wasm.polyloc_mesh_vertices(address(mesh, "mesh"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(polygon: object, options: number, out: number, error: number) => number} */
export const segments_create_from_outline = (polygon, options, out, error) =>
  wasm.polyloc_segments_create_from_outline(address(polygon, "polygon"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(vertices: number, edges: number, openEnds: number, options: number, out: number, error: number) => number} */
export const diagram_create = (vertices, edges, openEnds, options, out, error) =>
  wasm.polyloc_diagram_create(uint32(vertices, "vertices"), uint32(edges, "edges"), uint32(openEnds, "openEnds"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(diagram: object, x: number, y: number) => number} */
export const diagram_locate = (diagram, x, y) =>
  wasm.polyloc_diagram_locate(address(diagram, "diagram"), real(x, "x"), real(y, "y")) >>> 0;

/** @type {(diagram: object, queries: number, out: number) => number} */
export const diagram_locate_batch = (diagram, queries, out) =>
  wasm.polyloc_diagram_locate_batch(address(diagram, "diagram"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(diagram: object, out: number, capacity: number) => number} */
export const diagram_save = (diagram, out, capacity) =>
  wasm.polyloc_diagram_save(address(diagram, "diagram"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(bytes: number, size: number, options: number, out: number, error: number) => number} */
export const diagram_open = (bytes, size, options, out, error) =>
  wasm.polyloc_diagram_open(uint32(bytes, "bytes"), uint32(size, "size"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(diagram: object) => number} */
export const diagram_memory = (diagram) =>
  wasm.polyloc_diagram_memory(address(diagram, "diagram")) >>> 0;

/** @type {(diagram: object) => void} */
export const diagram_free = (diagram) =>
  wasm.polyloc_diagram_free(address(diagram, "diagram"));

/** @type {(points: number, options: number, out: number, error: number) => number} */
export const hull_create = (points, options, out, error) =>
  wasm.polyloc_hull_create(uint32(points, "points"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(hull: object, dx: number, dy: number) => number} */
export const hull_extreme = (hull, dx, dy) =>
  wasm.polyloc_hull_extreme(address(hull, "hull"), real(dx, "dx"), real(dy, "dy")) >>> 0;

/** @type {(hull: object, directions: number, out: number) => number} */
export const hull_extreme_batch = (hull, directions, out) =>
  wasm.polyloc_hull_extreme_batch(address(hull, "hull"), uint32(directions, "directions"), uint32(out, "out")) >>> 0;

/** @type {(hull: object, out: number, capacity: number) => number} */
export const hull_corners = (hull, out, capacity) =>
  wasm.polyloc_hull_corners(address(hull, "hull"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(hull: object, out: number, capacity: number) => number} */
export const hull_save = (hull, out, capacity) =>
  wasm.polyloc_hull_save(address(hull, "hull"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(bytes: number, size: number, options: number, out: number, error: number) => number} */
export const hull_open = (bytes, size, options, out, error) =>
  wasm.polyloc_hull_open(uint32(bytes, "bytes"), uint32(size, "size"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(hull: object) => number} */
export const hull_memory = (hull) =>
  wasm.polyloc_hull_memory(address(hull, "hull")) >>> 0;

/** @type {(hull: object) => void} */
export const hull_free = (hull) =>
  wasm.polyloc_hull_free(address(hull, "hull"));

/** @type {(points: number, options: number, out: number, error: number) => number} */
export const polyhedron_create = (points, options, out, error) =>
  wasm.polyloc_polyhedron_create(uint32(points, "points"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(polyhedron: object, x: number, y: number, z: number) => number} */
export const polyhedron_locate = (polyhedron, x, y, z) =>
  wasm.polyloc_polyhedron_locate(address(polyhedron, "polyhedron"), real(x, "x"), real(y, "y"), real(z, "z"));

/** @type {(polyhedron: object, dx: number, dy: number, dz: number) => number} */
export const polyhedron_extreme = (polyhedron, dx, dy, dz) =>
  wasm.polyloc_polyhedron_extreme(address(polyhedron, "polyhedron"), real(dx, "dx"), real(dy, "dy"), real(dz, "dz")) >>> 0;

/** @type {(polyhedron: object, queries: number, out: number) => number} */
export const polyhedron_locate_batch = (polyhedron, queries, out) =>
  wasm.polyloc_polyhedron_locate_batch(address(polyhedron, "polyhedron"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(polyhedron: object, directions: number, out: number) => number} */
export const polyhedron_extreme_batch = (polyhedron, directions, out) =>
  wasm.polyloc_polyhedron_extreme_batch(address(polyhedron, "polyhedron"), uint32(directions, "directions"), uint32(out, "out")) >>> 0;

/** @type {(polyhedron: object, out: number, capacity: number) => number} */
export const polyhedron_corners = (polyhedron, out, capacity) =>
  wasm.polyloc_polyhedron_corners(address(polyhedron, "polyhedron"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(polyhedron: object) => number} */
export const polyhedron_face_count = (polyhedron) =>
  wasm.polyloc_polyhedron_face_count(address(polyhedron, "polyhedron")) >>> 0;

/** @type {(polyhedron: object, face: number, out: number, capacity: number) => number} */
export const polyhedron_face = (polyhedron, face, out, capacity) =>
  wasm.polyloc_polyhedron_face(address(polyhedron, "polyhedron"), uint32(face, "face"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(polyhedron: object, out: number, capacity: number) => number} */
export const polyhedron_save = (polyhedron, out, capacity) =>
  wasm.polyloc_polyhedron_save(address(polyhedron, "polyhedron"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(bytes: number, size: number, options: number, out: number, error: number) => number} */
export const polyhedron_open = (bytes, size, options, out, error) =>
  wasm.polyloc_polyhedron_open(uint32(bytes, "bytes"), uint32(size, "size"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(polyhedron: object) => number} */
export const polyhedron_memory = (polyhedron) =>
  wasm.polyloc_polyhedron_memory(address(polyhedron, "polyhedron")) >>> 0;

/** @type {(polyhedron: object) => void} */
export const polyhedron_free = (polyhedron) =>
  wasm.polyloc_polyhedron_free(address(polyhedron, "polyhedron"));

/** @type {(points: number, options: number, out: number, error: number) => number} */
export const sites_create = (points, options, out, error) =>
  wasm.polyloc_sites_create(uint32(points, "points"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(sites: object, x: number, y: number) => number} */
export const sites_nearest = (sites, x, y) =>
  wasm.polyloc_sites_nearest(address(sites, "sites"), real(x, "x"), real(y, "y")) >>> 0;

/** @type {(sites: object, queries: number, out: number) => number} */
export const sites_nearest_batch = (sites, queries, out) =>
  wasm.polyloc_sites_nearest_batch(address(sites, "sites"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(sites: object, x: number, y: number, out: number, k: number) => number} */
export const sites_k_nearest = (sites, x, y, out, k) =>
  wasm.polyloc_sites_k_nearest(address(sites, "sites"), real(x, "x"), real(y, "y"), uint32(out, "out"), uint32(k, "k")) >>> 0;

/** @type {(sites: object, queries: number, out: number, k: number) => number} */
export const sites_k_nearest_batch = (sites, queries, out, k) =>
  wasm.polyloc_sites_k_nearest_batch(address(sites, "sites"), uint32(queries, "queries"), uint32(out, "out"), uint32(k, "k")) >>> 0;

/** @type {(sites: object, x: number, y: number, radius: number, out: number, capacity: number) => number} */
export const sites_in_disc = (sites, x, y, radius, out, capacity) =>
  wasm.polyloc_sites_in_disc(address(sites, "sites"), real(x, "x"), real(y, "y"), real(radius, "radius"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(sites: object, site: number, out: number, capacity: number) => number} */
export const sites_cell = (sites, site, out, capacity) =>
  wasm.polyloc_sites_cell(address(sites, "sites"), uint32(site, "site"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(sites: object, out: number, capacity: number) => number} */
export const sites_save = (sites, out, capacity) =>
  wasm.polyloc_sites_save(address(sites, "sites"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(bytes: number, size: number, options: number, out: number, error: number) => number} */
export const sites_open = (bytes, size, options, out, error) =>
  wasm.polyloc_sites_open(uint32(bytes, "bytes"), uint32(size, "size"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(sites: object) => number} */
export const sites_memory = (sites) =>
  wasm.polyloc_sites_memory(address(sites, "sites")) >>> 0;

/** @type {(sites: object) => void} */
export const sites_free = (sites) =>
  wasm.polyloc_sites_free(address(sites, "sites"));

/** @type {(points: number, options: number, out: number, error: number) => number} */
export const range_create = (points, options, out, error) =>
  wasm.polyloc_range_create(uint32(points, "points"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(range: object, x0: number, y0: number, x1: number, y1: number) => number} */
export const range_count = (range, x0, y0, x1, y1) =>
  wasm.polyloc_range_count(address(range, "range"), real(x0, "x0"), real(y0, "y0"), real(x1, "x1"), real(y1, "y1")) >>> 0;

/** @type {(range: object, x: number, y: number) => number} */
export const range_dominated = (range, x, y) =>
  wasm.polyloc_range_dominated(address(range, "range"), real(x, "x"), real(y, "y")) >>> 0;

/** @type {(range: object, corners: number, out: number) => number} */
export const range_dominated_batch = (range, corners, out) =>
  wasm.polyloc_range_dominated_batch(address(range, "range"), uint32(corners, "corners"), uint32(out, "out")) >>> 0;

/** @type {(range: object, x0: number, y0: number, x1: number, y1: number, out: number, capacity: number) => number} */
export const range_in_rectangle = (range, x0, y0, x1, y1, out, capacity) =>
  wasm.polyloc_range_in_rectangle(address(range, "range"), real(x0, "x0"), real(y0, "y0"), real(x1, "x1"), real(y1, "y1"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(range: object, x: number, y: number, radius: number, out: number, capacity: number) => number} */
export const range_in_disc = (range, x, y, radius, out, capacity) =>
  wasm.polyloc_range_in_disc(address(range, "range"), real(x, "x"), real(y, "y"), real(radius, "radius"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(range: object, polygon: object, out: number, capacity: number) => number} */
export const range_in_polygon = (range, polygon, out, capacity) =>
  wasm.polyloc_range_in_polygon(address(range, "range"), address(polygon, "polygon"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(range: object, out: number, capacity: number) => number} */
export const range_save = (range, out, capacity) =>
  wasm.polyloc_range_save(address(range, "range"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(bytes: number, size: number, options: number, out: number, error: number) => number} */
export const range_open = (bytes, size, options, out, error) =>
  wasm.polyloc_range_open(uint32(bytes, "bytes"), uint32(size, "size"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(range: object) => number} */
export const range_memory = (range) =>
  wasm.polyloc_range_memory(address(range, "range")) >>> 0;

/** @type {(range: object) => void} */
export const range_free = (range) =>
  wasm.polyloc_range_free(address(range, "range"));

/** @type {(polygon: object, x: number, y: number, maxDistance: number, flags: number, out: number) => boolean} */
export const polygon_closest = (polygon, x, y, maxDistance, flags, out) =>
  wasm.polyloc_polygon_closest(address(polygon, "polygon"), real(x, "x"), real(y, "y"), real(maxDistance, "maxDistance"), uint32(flags, "flags"), uint32(out, "out")) !== 0;

/** @type {(mesh: object, x: number, y: number, maxDistance: number, flags: number, out: number) => boolean} */
export const mesh_closest = (mesh, x, y, maxDistance, flags, out) =>
  wasm.polyloc_mesh_closest(address(mesh, "mesh"), real(x, "x"), real(y, "y"), real(maxDistance, "maxDistance"), uint32(flags, "flags"), uint32(out, "out")) !== 0;

/** @type {(polygon: object, x: number, y: number) => number} */
export const polygon_signed_distance = (polygon, x, y) =>
  wasm.polyloc_polygon_signed_distance(address(polygon, "polygon"), real(x, "x"), real(y, "y"));

/** @type {(polygon: object, x: number, y: number, radius: number) => boolean} */
export const polygon_hit = (polygon, x, y, radius) =>
  wasm.polyloc_polygon_hit(address(polygon, "polygon"), real(x, "x"), real(y, "y"), real(radius, "radius")) !== 0;

/** @type {(polygon: object, queries: number, maxDistance: number, flags: number, out: number) => number} */
export const polygon_closest_batch = (polygon, queries, maxDistance, flags, out) =>
  wasm.polyloc_polygon_closest_batch(address(polygon, "polygon"), uint32(queries, "queries"), real(maxDistance, "maxDistance"), uint32(flags, "flags"), uint32(out, "out")) >>> 0;

/** @type {(mesh: object, queries: number, maxDistance: number, flags: number, out: number) => number} */
export const mesh_closest_batch = (mesh, queries, maxDistance, flags, out) =>
  wasm.polyloc_mesh_closest_batch(address(mesh, "mesh"), uint32(queries, "queries"), real(maxDistance, "maxDistance"), uint32(flags, "flags"), uint32(out, "out")) >>> 0;

/** @type {(polygon: object, queries: number, out: number) => number} */
export const polygon_signed_distance_batch = (polygon, queries, out) =>
  wasm.polyloc_polygon_signed_distance_batch(address(polygon, "polygon"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(polygon: object, queries: number, radius: number, out: number) => number} */
export const polygon_hit_batch = (polygon, queries, radius, out) =>
  wasm.polyloc_polygon_hit_batch(address(polygon, "polygon"), uint32(queries, "queries"), real(radius, "radius"), uint32(out, "out")) >>> 0;

/** @type {(vertices: number, indices: number, options: number, out: number, error: number) => number} */
export const segments_create = (vertices, indices, options, out, error) =>
  wasm.polyloc_segments_create(uint32(vertices, "vertices"), uint32(indices, "indices"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(segments: object, x: number, y: number) => number} */
export const segments_nearest = (segments, x, y) =>
  wasm.polyloc_segments_nearest(address(segments, "segments"), real(x, "x"), real(y, "y")) >>> 0;

/** @type {(segments: object, x: number, y: number, maxDistance: number, out: number) => boolean} */
export const segments_closest = (segments, x, y, maxDistance, out) =>
  wasm.polyloc_segments_closest(address(segments, "segments"), real(x, "x"), real(y, "y"), real(maxDistance, "maxDistance"), uint32(out, "out")) !== 0;

/** @type {(segments: object, x: number, y: number, radius: number) => boolean} */
export const segments_hit = (segments, x, y, radius) =>
  wasm.polyloc_segments_hit(address(segments, "segments"), real(x, "x"), real(y, "y"), real(radius, "radius")) !== 0;

/** @type {(segments: object, x: number, y: number, radius: number, out: number, capacity: number) => number} */
export const segments_in_disc = (segments, x, y, radius, out, capacity) =>
  wasm.polyloc_segments_in_disc(address(segments, "segments"), real(x, "x"), real(y, "y"), real(radius, "radius"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(segments: object, queries: number, out: number) => number} */
export const segments_nearest_batch = (segments, queries, out) =>
  wasm.polyloc_segments_nearest_batch(address(segments, "segments"), uint32(queries, "queries"), uint32(out, "out")) >>> 0;

/** @type {(segments: object, queries: number, maxDistance: number, out: number) => number} */
export const segments_closest_batch = (segments, queries, maxDistance, out) =>
  wasm.polyloc_segments_closest_batch(address(segments, "segments"), uint32(queries, "queries"), real(maxDistance, "maxDistance"), uint32(out, "out")) >>> 0;

/** @type {(segments: object, queries: number, radius: number, out: number) => number} */
export const segments_hit_batch = (segments, queries, radius, out) =>
  wasm.polyloc_segments_hit_batch(address(segments, "segments"), uint32(queries, "queries"), real(radius, "radius"), uint32(out, "out")) >>> 0;

/** @type {(segments: object, out: number, capacity: number) => number} */
export const segments_save = (segments, out, capacity) =>
  wasm.polyloc_segments_save(address(segments, "segments"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(bytes: number, size: number, options: number, out: number, error: number) => number} */
export const segments_open = (bytes, size, options, out, error) =>
  wasm.polyloc_segments_open(uint32(bytes, "bytes"), uint32(size, "size"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(segments: object) => number} */
export const segments_memory = (segments) =>
  wasm.polyloc_segments_memory(address(segments, "segments")) >>> 0;

/** @type {(segments: object) => void} */
export const segments_free = (segments) =>
  wasm.polyloc_segments_free(address(segments, "segments"));

/** @type {(polygon: object, x0: number, y0: number, x1: number, y1: number, out: number) => boolean} */
export const polygon_cast = (polygon, x0, y0, x1, y1, out) =>
  wasm.polyloc_polygon_cast(address(polygon, "polygon"), real(x0, "x0"), real(y0, "y0"), real(x1, "x1"), real(y1, "y1"), uint32(out, "out")) !== 0;

/** @type {(mesh: object, x0: number, y0: number, x1: number, y1: number, out: number) => boolean} */
export const mesh_cast = (mesh, x0, y0, x1, y1, out) =>
  wasm.polyloc_mesh_cast(address(mesh, "mesh"), real(x0, "x0"), real(y0, "y0"), real(x1, "x1"), real(y1, "y1"), uint32(out, "out")) !== 0;

/** @type {(segments: object, x0: number, y0: number, x1: number, y1: number, out: number) => boolean} */
export const segments_cast = (segments, x0, y0, x1, y1, out) =>
  wasm.polyloc_segments_cast(address(segments, "segments"), real(x0, "x0"), real(y0, "y0"), real(x1, "x1"), real(y1, "y1"), uint32(out, "out")) !== 0;

/** @type {(polygon: object, starts: number, ends: number, out: number) => number} */
export const polygon_cast_batch = (polygon, starts, ends, out) =>
  wasm.polyloc_polygon_cast_batch(address(polygon, "polygon"), uint32(starts, "starts"), uint32(ends, "ends"), uint32(out, "out")) >>> 0;

/** @type {(mesh: object, starts: number, ends: number, out: number) => number} */
export const mesh_cast_batch = (mesh, starts, ends, out) =>
  wasm.polyloc_mesh_cast_batch(address(mesh, "mesh"), uint32(starts, "starts"), uint32(ends, "ends"), uint32(out, "out")) >>> 0;

/** @type {(segments: object, starts: number, ends: number, out: number) => number} */
export const segments_cast_batch = (segments, starts, ends, out) =>
  wasm.polyloc_segments_cast_batch(address(segments, "segments"), uint32(starts, "starts"), uint32(ends, "ends"), uint32(out, "out")) >>> 0;

/** @type {(polygon: object, x0: number, y0: number, x1: number, y1: number) => number} */
export const polygon_locate_rectangle = (polygon, x0, y0, x1, y1) =>
  wasm.polyloc_polygon_locate_rectangle(address(polygon, "polygon"), real(x0, "x0"), real(y0, "y0"), real(x1, "x1"), real(y1, "y1"));

/** @type {(polygon: object, x: number, y: number, radius: number) => number} */
export const polygon_locate_disc = (polygon, x, y, radius) =>
  wasm.polyloc_polygon_locate_disc(address(polygon, "polygon"), real(x, "x"), real(y, "y"), real(radius, "radius"));

/** @type {(polygon: object, centres: number, radius: number, out: number) => number} */
export const polygon_locate_disc_batch = (polygon, centres, radius, out) =>
  wasm.polyloc_polygon_locate_disc_batch(address(polygon, "polygon"), uint32(centres, "centres"), real(radius, "radius"), uint32(out, "out")) >>> 0;

/** @type {(vertices: number, faces: number, options: number, out: number, error: number) => number} */
export const surface_create = (vertices, faces, options, out, error) =>
  wasm.polyloc_surface_create(uint32(vertices, "vertices"), uint32(faces, "faces"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(surface: object, x: number, y: number, z: number, below: number, above: number, out: number) => boolean} */
export const surface_locate = (surface, x, y, z, below, above, out) =>
  wasm.polyloc_surface_locate(address(surface, "surface"), real(x, "x"), real(y, "y"), real(z, "z"), real(below, "below"), real(above, "above"), uint32(out, "out")) !== 0;

/** @type {(surface: object, x: number, y: number, z: number, maxDistance: number, flags: number, out: number) => boolean} */
export const surface_closest = (surface, x, y, z, maxDistance, flags, out) =>
  wasm.polyloc_surface_closest(address(surface, "surface"), real(x, "x"), real(y, "y"), real(z, "z"), real(maxDistance, "maxDistance"), uint32(flags, "flags"), uint32(out, "out")) !== 0;

/** @type {(surface: object, from: number, x: number, y: number, step: number, gap: number, out: number) => boolean} */
export const surface_walk = (surface, from, x, y, step, gap, out) =>
  wasm.polyloc_surface_walk(address(surface, "surface"), uint32(from, "from"), real(x, "x"), real(y, "y"), real(step, "step"), real(gap, "gap"), uint32(out, "out")) !== 0;

/** @type {(surface: object, from: number, maxDistance: number, step: number, gap: number, out: number) => boolean} */
export const surface_nearest_wall = (surface, from, maxDistance, step, gap, out) =>
  wasm.polyloc_surface_nearest_wall(address(surface, "surface"), uint32(from, "from"), real(maxDistance, "maxDistance"), real(step, "step"), real(gap, "gap"), uint32(out, "out")) !== 0;

/** @type {(surface: object, queries: number, below: number, above: number, out: number) => number} */
export const surface_locate_batch = (surface, queries, below, above, out) =>
  wasm.polyloc_surface_locate_batch(address(surface, "surface"), uint32(queries, "queries"), real(below, "below"), real(above, "above"), uint32(out, "out")) >>> 0;

/** @type {(surface: object, queries: number, maxDistance: number, flags: number, out: number) => number} */
export const surface_closest_batch = (surface, queries, maxDistance, flags, out) =>
  wasm.polyloc_surface_closest_batch(address(surface, "surface"), uint32(queries, "queries"), real(maxDistance, "maxDistance"), uint32(flags, "flags"), uint32(out, "out")) >>> 0;

/** @type {(surface: object, from: number, targets: number, step: number, gap: number, out: number) => number} */
export const surface_walk_batch = (surface, from, targets, step, gap, out) =>
  wasm.polyloc_surface_walk_batch(address(surface, "surface"), uint32(from, "from"), uint32(targets, "targets"), real(step, "step"), real(gap, "gap"), uint32(out, "out")) >>> 0;

/** @type {(surface: object, from: number, count: number, maxDistance: number, step: number, gap: number, out: number) => number} */
export const surface_nearest_wall_batch = (surface, from, count, maxDistance, step, gap, out) =>
  wasm.polyloc_surface_nearest_wall_batch(address(surface, "surface"), uint32(from, "from"), uint32(count, "count"), real(maxDistance, "maxDistance"), real(step, "step"), real(gap, "gap"), uint32(out, "out")) >>> 0;

/** @type {(surface: object) => number} */
export const surface_memory = (surface) =>
  wasm.polyloc_surface_memory(address(surface, "surface")) >>> 0;

/** @type {(surface: object, out: number, capacity: number) => number} */
export const surface_save = (surface, out, capacity) =>
  wasm.polyloc_surface_save(address(surface, "surface"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(bytes: number, size: number, options: number, out: number, error: number) => number} */
export const surface_open = (bytes, size, options, out, error) =>
  wasm.polyloc_surface_open(uint32(bytes, "bytes"), uint32(size, "size"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(surface: object) => void} */
export const surface_free = (surface) =>
  wasm.polyloc_surface_free(address(surface, "surface"));

/** @type {(text: number, length: number, out: number, error: number) => number} */
export const path_create_from_svg = (text, length, out, error) =>
  wasm.polyloc_path_create_from_svg(uint32(text, "text"), uint32(length, "length"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(path: number) => void} */
export const path_free = (path) =>
  wasm.polyloc_path_free(uint32(path, "path"));

/** @type {(path: number, tolerance: number, options: number, out: number, error: number) => number} */
export const polygon_create_from_path = (path, tolerance, options, out, error) =>
  wasm.polyloc_polygon_create_from_path(uint32(path, "path"), real(tolerance, "tolerance"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(path: number, tolerance: number, options: number, out: number, error: number) => number} */
export const segments_create_from_path = (path, tolerance, options, out, error) =>
  wasm.polyloc_segments_create_from_path(uint32(path, "path"), real(tolerance, "tolerance"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(path: number, stroke: number, tolerance: number, options: number, out: number, error: number) => number} */
export const polygon_create_from_stroke = (path, stroke, tolerance, options, out, error) =>
  wasm.polyloc_polygon_create_from_stroke(uint32(path, "path"), uint32(stroke, "stroke"), real(tolerance, "tolerance"), uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(options: number, out: number, error: number) => number} */
export const scene_create = (options, out, error) =>
  wasm.polyloc_scene_create(uint32(options, "options"), uint32(out, "out"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, id: bigint, out: number) => boolean} */
export const scene_get_item = (scene, id, out) =>
  wasm.polyloc_scene_get_item(address(scene, "scene"), uint64(id, "id"), uint32(out, "out")) !== 0;

/** @type {(scene: object) => number} */
export const scene_count = (scene) =>
  wasm.polyloc_scene_count(address(scene, "scene")) >>> 0;

/** @type {(scene: object) => number} */
export const scene_memory = (scene) =>
  wasm.polyloc_scene_memory(address(scene, "scene")) >>> 0;

/** @type {(scene: object) => void} */
export const scene_free = (scene) =>
  wasm.polyloc_scene_free(address(scene, "scene"));

/** @type {(scene: object, polygon: object, item: number, id: number, error: number) => number} */
export const scene_insert = (scene, polygon, item, id, error) =>
  wasm.polyloc_scene_insert(address(scene, "scene"), address(polygon, "polygon"), uint32(item, "item"), uint32(id, "id"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, segments: object, item: number, id: number, error: number) => number} */
export const scene_insert_stroke = (scene, segments, item, id, error) =>
  wasm.polyloc_scene_insert_stroke(address(scene, "scene"), address(segments, "segments"), uint32(item, "item"), uint32(id, "id"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, polygons: number, items: number, count: number, ids: number, error: number) => number} */
export const scene_insert_batch = (scene, polygons, items, count, ids, error) =>
  wasm.polyloc_scene_insert_batch(address(scene, "scene"), uint32(polygons, "polygons"), uint32(items, "items"), uint32(count, "count"), uint32(ids, "ids"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, segments: number, items: number, count: number, ids: number, error: number) => number} */
export const scene_insert_stroke_batch = (scene, segments, items, count, ids, error) =>
  wasm.polyloc_scene_insert_stroke_batch(address(scene, "scene"), uint32(segments, "segments"), uint32(items, "items"), uint32(count, "count"), uint32(ids, "ids"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, id: bigint, error: number) => number} */
export const scene_remove = (scene, id, error) =>
  wasm.polyloc_scene_remove(address(scene, "scene"), uint64(id, "id"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, id: bigint, transform: number, error: number) => number} */
export const scene_move = (scene, id, transform, error) =>
  wasm.polyloc_scene_move(address(scene, "scene"), uint64(id, "id"), uint32(transform, "transform"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, items: number, transforms: number, count: number, error: number) => number} */
export const scene_move_batch = (scene, items, transforms, count, error) =>
  wasm.polyloc_scene_move_batch(address(scene, "scene"), uint32(items, "items"), uint32(transforms, "transforms"), uint32(count, "count"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, id: bigint, z: number, error: number) => number} */
export const scene_reorder = (scene, id, z, error) =>
  wasm.polyloc_scene_reorder(address(scene, "scene"), uint64(id, "id"), int32(z, "z"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, id: bigint, layers: number, error: number) => number} */
export const scene_set_layers = (scene, id, layers, error) =>
  wasm.polyloc_scene_set_layers(address(scene, "scene"), uint64(id, "id"), uint32(layers, "layers"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, id: bigint, halfWidth: number, error: number) => number} */
export const scene_set_half_width = (scene, id, halfWidth, error) =>
  wasm.polyloc_scene_set_half_width(address(scene, "scene"), uint64(id, "id"), real(halfWidth, "halfWidth"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, id: bigint, polygon: object, error: number) => number} */
export const scene_set_shape = (scene, id, polygon, error) =>
  wasm.polyloc_scene_set_shape(address(scene, "scene"), uint64(id, "id"), address(polygon, "polygon"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, id: bigint, segments: object, error: number) => number} */
export const scene_set_stroke = (scene, id, segments, error) =>
  wasm.polyloc_scene_set_stroke(address(scene, "scene"), uint64(id, "id"), address(segments, "segments"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, item: bigint, clip: object | null, error: number) => number} */
export const scene_set_clip = (scene, item, clip, error) =>
  wasm.polyloc_scene_set_clip(address(scene, "scene"), uint64(item, "item"), clip === null ? 0 : address(clip, "polygon"), uint32(error, "error")) >>> 0;

/** @type {(scene: object, x: number, y: number, radius: number, mask: number, out: number) => boolean} */
export const scene_topmost = (scene, x, y, radius, mask, out) =>
  wasm.polyloc_scene_topmost(address(scene, "scene"), real(x, "x"), real(y, "y"), real(radius, "radius"), uint32(mask, "mask"), uint32(out, "out")) !== 0;

/** @type {(scene: object, queries: number, radius: number, mask: number, out: number) => number} */
export const scene_topmost_batch = (scene, queries, radius, mask, out) =>
  wasm.polyloc_scene_topmost_batch(address(scene, "scene"), uint32(queries, "queries"), real(radius, "radius"), uint32(mask, "mask"), uint32(out, "out")) >>> 0;

/** @type {(scene: object, x: number, y: number, radius: number, mask: number, out: number, capacity: number) => number} */
export const scene_hits = (scene, x, y, radius, mask, out, capacity) =>
  wasm.polyloc_scene_hits(address(scene, "scene"), real(x, "x"), real(y, "y"), real(radius, "radius"), uint32(mask, "mask"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(scene: object, queries: number, radius: number, mask: number, out: number, capacity: number, counts: number) => number} */
export const scene_hits_batch = (scene, queries, radius, mask, out, capacity, counts) =>
  wasm.polyloc_scene_hits_batch(address(scene, "scene"), uint32(queries, "queries"), real(radius, "radius"), uint32(mask, "mask"), uint32(out, "out"), uint32(capacity, "capacity"), uint32(counts, "counts")) >>> 0;

/** @type {(scene: object, x: number, y: number, radius: number, mask: number, out: number, distance: number) => boolean} */
export const scene_nearest = (scene, x, y, radius, mask, out, distance) =>
  wasm.polyloc_scene_nearest(address(scene, "scene"), real(x, "x"), real(y, "y"), real(radius, "radius"), uint32(mask, "mask"), uint32(out, "out"), uint32(distance, "distance")) !== 0;

/** @type {(scene: object, queries: number, radius: number, mask: number, out: number, distances: number) => number} */
export const scene_nearest_batch = (scene, queries, radius, mask, out, distances) =>
  wasm.polyloc_scene_nearest_batch(address(scene, "scene"), uint32(queries, "queries"), real(radius, "radius"), uint32(mask, "mask"), uint32(out, "out"), uint32(distances, "distances")) >>> 0;

/** @type {(scene: object, x0: number, y0: number, x1: number, y1: number, mask: number, hit: number, out: number) => boolean} */
export const scene_cast = (scene, x0, y0, x1, y1, mask, hit, out) =>
  wasm.polyloc_scene_cast(address(scene, "scene"), real(x0, "x0"), real(y0, "y0"), real(x1, "x1"), real(y1, "y1"), uint32(mask, "mask"), uint32(hit, "hit"), uint32(out, "out")) !== 0;

/** @type {(scene: object, starts: number, ends: number, mask: number, hits: number, out: number) => number} */
export const scene_cast_batch = (scene, starts, ends, mask, hits, out) =>
  wasm.polyloc_scene_cast_batch(address(scene, "scene"), uint32(starts, "starts"), uint32(ends, "ends"), uint32(mask, "mask"), uint32(hits, "hits"), uint32(out, "out")) >>> 0;

/** @type {(scene: object, x0: number, y0: number, x1: number, y1: number, mask: number, out: number, capacity: number) => number} */
export const scene_in_rectangle = (scene, x0, y0, x1, y1, mask, out, capacity) =>
  wasm.polyloc_scene_in_rectangle(address(scene, "scene"), real(x0, "x0"), real(y0, "y0"), real(x1, "x1"), real(y1, "y1"), uint32(mask, "mask"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(scene: object, x0: number, y0: number, x1: number, y1: number, mode: number, mask: number, out: number, capacity: number) => number} */
export const scene_select_rectangle = (scene, x0, y0, x1, y1, mode, mask, out, capacity) =>
  wasm.polyloc_scene_select_rectangle(address(scene, "scene"), real(x0, "x0"), real(y0, "y0"), real(x1, "x1"), real(y1, "y1"), uint32(mode, "mode"), uint32(mask, "mask"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(scene: object, lasso: object, mode: number, mask: number, out: number, capacity: number) => number} */
export const scene_select_polygon = (scene, lasso, mode, mask, out, capacity) =>
  wasm.polyloc_scene_select_polygon(address(scene, "scene"), address(lasso, "polygon"), uint32(mode, "mode"), uint32(mask, "mask"), uint32(out, "out"), uint32(capacity, "capacity")) >>> 0;

/** @type {(bytes: number, size: number, out: number, error: number) => number} */
export const saved_inspect = (bytes, size, out, error) =>
  wasm.polyloc_saved_inspect(uint32(bytes, "bytes"), uint32(size, "size"), uint32(out, "out"), uint32(error, "error")) >>> 0;
