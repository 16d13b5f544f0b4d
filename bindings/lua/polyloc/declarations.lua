-- Generated from polyloc.h by generate.py. Do not edit.
return {
-- In the text, @ stands for this prefix. It is a hash of the text, so no other version has it.
prefix = "polyloc_3919389d_",
text = [[
typedef struct @diagram @diagram;
typedef struct @hull @hull;
typedef struct @mesh @mesh;
typedef struct @polygon @polygon;
typedef struct @polyhedron @polyhedron;
typedef struct @range @range;
typedef struct @scene @scene;
typedef struct @segments @segments;
typedef struct @sites @sites;
typedef struct @surface @surface;
typedef struct { double x; double y; uint32_t status; uint32_t element_kind; uint32_t element[3]; char message[220]; } @error;
typedef struct { const void *x; const void *y; const void *z; size_t count; size_t stride; uint32_t type; } @points;
typedef struct { const void *data; size_t count; size_t stride; uint32_t type; } @indices;
typedef struct { uint32_t size; uint32_t method; uint32_t fill_rule; uint32_t flags; uint64_t max_bytes; } @options;
typedef struct { uint32_t size; uint32_t method; uint32_t levels; uint32_t nodes; uint64_t bytes; } @stats;
typedef struct { @indices indices; @indices ring_sizes; @indices ring_faces; uint32_t ring_size; } @faces;
typedef struct { double x; double y; double step_x; double step_y; uint32_t width; uint32_t height; size_t row_stride; } @raster;
typedef struct { uint32_t kind; uint32_t face; uint32_t edge; uint32_t vertex; } @feature;
typedef struct { double weight[3]; uint32_t vertex[3]; uint32_t face; } @weights;
typedef struct { double weight; uint32_t vertex; uint32_t edge; } @corner_weight;
typedef struct { @indices indices; @indices left_faces; @indices right_faces; } @edges;
typedef struct { uint32_t vertex; uint32_t edge; uint32_t ring; } @corner;
typedef struct { double x[3]; double y[3]; uint32_t far_corners; uint32_t face; uint32_t first_level; uint32_t last_level; } @hierarchy_triangle;
typedef struct { uint32_t face; uint32_t edge; } @swept;
typedef struct { double x0; double y0; double x1; double y1; double dx; double dy; uint32_t neighbour; uint32_t flags; } @cell_edge;
typedef struct { double x; double y; double distance; uint32_t face; uint32_t edge; } @closest;
typedef struct { double x; double y; double t; double normal_x; double normal_y; uint32_t face; uint32_t edge; } @cast;
typedef struct { double x; double y; double z; double distance; double weight[3]; uint32_t vertex[3]; uint32_t face; uint32_t edge; uint32_t reserved; } @surface_point;
typedef struct { const uint8_t *verbs; size_t verb_count; const double *values; size_t value_count; } @path;
typedef struct { uint32_t size; uint32_t cap; uint32_t join; uint32_t reserved; double width; double miter_limit; double dash_offset; const double *dashes; size_t dash_count; } @stroke;
typedef struct { double xx; double yx; double xy; double yy; double x; double y; } @transform;
typedef struct { @transform transform; double half_width; uint64_t user; int32_t z; uint32_t layers; } @item;
typedef struct { uint64_t item; uint64_t user; } @hit;
typedef struct { uint64_t bytes; uint32_t kind; uint32_t needs_rebuild; } @saved_info;
uint32_t @call_version(void) asm("polyloc_version");
uint32_t @call_set_allocator(void *, void *, void *, @error *) asm("polyloc_set_allocator");
uint32_t @call_polygon_create(const @points *, const @indices *, const @options *, @polygon **, @error *) asm("polyloc_polygon_create");
uint8_t @call_polygon_locate(const @polygon *, double, double) asm("polyloc_polygon_locate");
bool @call_polygon_contains(const @polygon *, double, double) asm("polyloc_polygon_contains");
bool @call_polygon_owns(const @polygon *, double, double) asm("polyloc_polygon_owns");
uint32_t @call_polygon_locate_batch(const @polygon *, const @points *, uint8_t *) asm("polyloc_polygon_locate_batch");
uint32_t @call_polygon_contains_batch(const @polygon *, const @points *, bool *) asm("polyloc_polygon_contains_batch");
uint32_t @call_polygon_owns_batch(const @polygon *, const @points *, bool *) asm("polyloc_polygon_owns_batch");
uint32_t @call_rings_locate(const @points *, const @indices *, uint32_t, double, double, uint8_t *, @error *) asm("polyloc_rings_locate");
size_t @call_polygon_save(const @polygon *, void *, size_t) asm("polyloc_polygon_save");
uint32_t @call_polygon_open(const void *, size_t, const @options *, @polygon **, @error *) asm("polyloc_polygon_open");
uint32_t @call_polygon_stats(const @polygon *, @stats *) asm("polyloc_polygon_stats");
size_t @call_polygon_memory(const @polygon *) asm("polyloc_polygon_memory");
void @call_polygon_free(@polygon *) asm("polyloc_polygon_free");
uint32_t @call_mesh_create(const @points *, const @faces *, const @options *, @mesh **, @error *) asm("polyloc_mesh_create");
uint32_t @call_mesh_locate(const @mesh *, double, double) asm("polyloc_mesh_locate");
uint32_t @call_mesh_owner(const @mesh *, double, double) asm("polyloc_mesh_owner");
uint32_t @call_mesh_locate_batch(const @mesh *, const @points *, uint32_t *) asm("polyloc_mesh_locate_batch");
uint32_t @call_mesh_owner_batch(const @mesh *, const @points *, uint32_t *) asm("polyloc_mesh_owner_batch");
size_t @call_mesh_save(const @mesh *, void *, size_t) asm("polyloc_mesh_save");
uint32_t @call_mesh_open(const void *, size_t, const @options *, @mesh **, @error *) asm("polyloc_mesh_open");
uint32_t @call_mesh_stats(const @mesh *, @stats *) asm("polyloc_mesh_stats");
size_t @call_mesh_memory(const @mesh *) asm("polyloc_mesh_memory");
void @call_mesh_free(@mesh *) asm("polyloc_mesh_free");
uint32_t @call_polygon_locate_raster(const @polygon *, const @raster *, uint8_t *) asm("polyloc_polygon_locate_raster");
uint32_t @call_mesh_locate_raster(const @mesh *, const @raster *, uint32_t *) asm("polyloc_mesh_locate_raster");
bool @call_mesh_feature(const @mesh *, double, double, @feature *) asm("polyloc_mesh_feature");
bool @call_mesh_barycentric(const @mesh *, double, double, @weights *) asm("polyloc_mesh_barycentric");
size_t @call_mesh_locate_all(const @mesh *, double, double, uint32_t *, size_t) asm("polyloc_mesh_locate_all");
uint32_t @call_mesh_edge_below(const @mesh *, double, double) asm("polyloc_mesh_edge_below");
uint32_t @call_mesh_edge_above(const @mesh *, double, double) asm("polyloc_mesh_edge_above");
uint32_t @call_mesh_feature_batch(const @mesh *, const @points *, @feature *) asm("polyloc_mesh_feature_batch");
uint32_t @call_mesh_barycentric_batch(const @mesh *, const @points *, @weights *) asm("polyloc_mesh_barycentric_batch");
uint32_t @call_mesh_edge_below_batch(const @mesh *, const @points *, uint32_t *) asm("polyloc_mesh_edge_below_batch");
uint32_t @call_mesh_edge_above_batch(const @mesh *, const @points *, uint32_t *) asm("polyloc_mesh_edge_above_batch");
size_t @call_mesh_face_weights(const @mesh *, uint32_t, double, double, @corner_weight *, size_t) asm("polyloc_mesh_face_weights");
uint32_t @call_mesh_create_from_edges(const @points *, const @edges *, const @options *, @mesh **, @error *) asm("polyloc_mesh_create_from_edges");
uint32_t @call_mesh_create_from_segments(const @points *, const @indices *, const @options *, @mesh **, @error *) asm("polyloc_mesh_create_from_segments");
size_t @call_mesh_face_count(const @mesh *) asm("polyloc_mesh_face_count");
size_t @call_mesh_face_corners(const @mesh *, uint32_t, @corner *, size_t) asm("polyloc_mesh_face_corners");
size_t @call_mesh_hierarchy_trace(const @mesh *, double, double, @hierarchy_triangle *, size_t) asm("polyloc_mesh_hierarchy_trace");
size_t @call_mesh_hierarchy_level(const @mesh *, uint32_t, @hierarchy_triangle *, size_t) asm("polyloc_mesh_hierarchy_level");
uint32_t @call_sweep_locate(const @points *, const @faces *, const @points *, const @options *, @swept *, @error *) asm("polyloc_sweep_locate");
uint32_t @call_mesh_create_from_lines(const @points *, const @indices *, double, const @options *, @mesh **, @error *) asm("polyloc_mesh_create_from_lines");
size_t @call_mesh_vertices(const @mesh *, double *, size_t) asm("polyloc_mesh_vertices");
uint32_t @call_segments_create_from_outline(const @polygon *, const @options *, @segments **, @error *) asm("polyloc_segments_create_from_outline");
uint32_t @call_diagram_create(const @points *, const @edges *, const uint8_t *, const @options *, @diagram **, @error *) asm("polyloc_diagram_create");
uint32_t @call_diagram_locate(const @diagram *, double, double) asm("polyloc_diagram_locate");
uint32_t @call_diagram_locate_batch(const @diagram *, const @points *, uint32_t *) asm("polyloc_diagram_locate_batch");
size_t @call_diagram_save(const @diagram *, void *, size_t) asm("polyloc_diagram_save");
uint32_t @call_diagram_open(const void *, size_t, const @options *, @diagram **, @error *) asm("polyloc_diagram_open");
size_t @call_diagram_memory(const @diagram *) asm("polyloc_diagram_memory");
void @call_diagram_free(@diagram *) asm("polyloc_diagram_free");
uint32_t @call_hull_create(const @points *, const @options *, @hull **, @error *) asm("polyloc_hull_create");
uint32_t @call_hull_extreme(const @hull *, double, double) asm("polyloc_hull_extreme");
uint32_t @call_hull_extreme_batch(const @hull *, const @points *, uint32_t *) asm("polyloc_hull_extreme_batch");
size_t @call_hull_corners(const @hull *, uint32_t *, size_t) asm("polyloc_hull_corners");
size_t @call_hull_save(const @hull *, void *, size_t) asm("polyloc_hull_save");
uint32_t @call_hull_open(const void *, size_t, const @options *, @hull **, @error *) asm("polyloc_hull_open");
size_t @call_hull_memory(const @hull *) asm("polyloc_hull_memory");
void @call_hull_free(@hull *) asm("polyloc_hull_free");
uint32_t @call_polyhedron_create(const @points *, const @options *, @polyhedron **, @error *) asm("polyloc_polyhedron_create");
uint8_t @call_polyhedron_locate(const @polyhedron *, double, double, double) asm("polyloc_polyhedron_locate");
uint32_t @call_polyhedron_extreme(const @polyhedron *, double, double, double) asm("polyloc_polyhedron_extreme");
uint32_t @call_polyhedron_locate_batch(const @polyhedron *, const @points *, uint8_t *) asm("polyloc_polyhedron_locate_batch");
uint32_t @call_polyhedron_extreme_batch(const @polyhedron *, const @points *, uint32_t *) asm("polyloc_polyhedron_extreme_batch");
size_t @call_polyhedron_corners(const @polyhedron *, uint32_t *, size_t) asm("polyloc_polyhedron_corners");
size_t @call_polyhedron_face_count(const @polyhedron *) asm("polyloc_polyhedron_face_count");
size_t @call_polyhedron_face(const @polyhedron *, uint32_t, uint32_t *, size_t) asm("polyloc_polyhedron_face");
size_t @call_polyhedron_save(const @polyhedron *, void *, size_t) asm("polyloc_polyhedron_save");
uint32_t @call_polyhedron_open(const void *, size_t, const @options *, @polyhedron **, @error *) asm("polyloc_polyhedron_open");
size_t @call_polyhedron_memory(const @polyhedron *) asm("polyloc_polyhedron_memory");
void @call_polyhedron_free(@polyhedron *) asm("polyloc_polyhedron_free");
uint32_t @call_sites_create(const @points *, const @options *, @sites **, @error *) asm("polyloc_sites_create");
uint32_t @call_sites_nearest(const @sites *, double, double) asm("polyloc_sites_nearest");
uint32_t @call_sites_nearest_batch(const @sites *, const @points *, uint32_t *) asm("polyloc_sites_nearest_batch");
size_t @call_sites_k_nearest(const @sites *, double, double, uint32_t *, size_t) asm("polyloc_sites_k_nearest");
uint32_t @call_sites_k_nearest_batch(const @sites *, const @points *, uint32_t *, size_t) asm("polyloc_sites_k_nearest_batch");
size_t @call_sites_in_disc(const @sites *, double, double, double, uint32_t *, size_t) asm("polyloc_sites_in_disc");
size_t @call_sites_cell(const @sites *, uint32_t, @cell_edge *, size_t) asm("polyloc_sites_cell");
size_t @call_sites_save(const @sites *, void *, size_t) asm("polyloc_sites_save");
uint32_t @call_sites_open(const void *, size_t, const @options *, @sites **, @error *) asm("polyloc_sites_open");
size_t @call_sites_memory(const @sites *) asm("polyloc_sites_memory");
void @call_sites_free(@sites *) asm("polyloc_sites_free");
uint32_t @call_range_create(const @points *, const @options *, @range **, @error *) asm("polyloc_range_create");
size_t @call_range_count(const @range *, double, double, double, double) asm("polyloc_range_count");
size_t @call_range_dominated(const @range *, double, double) asm("polyloc_range_dominated");
uint32_t @call_range_dominated_batch(const @range *, const @points *, size_t *) asm("polyloc_range_dominated_batch");
size_t @call_range_in_rectangle(const @range *, double, double, double, double, uint32_t *, size_t) asm("polyloc_range_in_rectangle");
size_t @call_range_in_disc(const @range *, double, double, double, uint32_t *, size_t) asm("polyloc_range_in_disc");
size_t @call_range_in_polygon(const @range *, const @polygon *, uint32_t *, size_t) asm("polyloc_range_in_polygon");
size_t @call_range_save(const @range *, void *, size_t) asm("polyloc_range_save");
uint32_t @call_range_open(const void *, size_t, const @options *, @range **, @error *) asm("polyloc_range_open");
size_t @call_range_memory(const @range *) asm("polyloc_range_memory");
void @call_range_free(@range *) asm("polyloc_range_free");
bool @call_polygon_closest(const @polygon *, double, double, double, uint32_t, @closest *) asm("polyloc_polygon_closest");
bool @call_mesh_closest(const @mesh *, double, double, double, uint32_t, @closest *) asm("polyloc_mesh_closest");
double @call_polygon_signed_distance(const @polygon *, double, double) asm("polyloc_polygon_signed_distance");
bool @call_polygon_hit(const @polygon *, double, double, double) asm("polyloc_polygon_hit");
uint32_t @call_polygon_closest_batch(const @polygon *, const @points *, double, uint32_t, @closest *) asm("polyloc_polygon_closest_batch");
uint32_t @call_mesh_closest_batch(const @mesh *, const @points *, double, uint32_t, @closest *) asm("polyloc_mesh_closest_batch");
uint32_t @call_polygon_signed_distance_batch(const @polygon *, const @points *, double *) asm("polyloc_polygon_signed_distance_batch");
uint32_t @call_polygon_hit_batch(const @polygon *, const @points *, double, bool *) asm("polyloc_polygon_hit_batch");
uint32_t @call_segments_create(const @points *, const @indices *, const @options *, @segments **, @error *) asm("polyloc_segments_create");
uint32_t @call_segments_nearest(const @segments *, double, double) asm("polyloc_segments_nearest");
bool @call_segments_closest(const @segments *, double, double, double, @closest *) asm("polyloc_segments_closest");
bool @call_segments_hit(const @segments *, double, double, double) asm("polyloc_segments_hit");
size_t @call_segments_in_disc(const @segments *, double, double, double, uint32_t *, size_t) asm("polyloc_segments_in_disc");
uint32_t @call_segments_nearest_batch(const @segments *, const @points *, uint32_t *) asm("polyloc_segments_nearest_batch");
uint32_t @call_segments_closest_batch(const @segments *, const @points *, double, @closest *) asm("polyloc_segments_closest_batch");
uint32_t @call_segments_hit_batch(const @segments *, const @points *, double, bool *) asm("polyloc_segments_hit_batch");
size_t @call_segments_save(const @segments *, void *, size_t) asm("polyloc_segments_save");
uint32_t @call_segments_open(const void *, size_t, const @options *, @segments **, @error *) asm("polyloc_segments_open");
size_t @call_segments_memory(const @segments *) asm("polyloc_segments_memory");
void @call_segments_free(@segments *) asm("polyloc_segments_free");
bool @call_polygon_cast(const @polygon *, double, double, double, double, @cast *) asm("polyloc_polygon_cast");
bool @call_mesh_cast(const @mesh *, double, double, double, double, @cast *) asm("polyloc_mesh_cast");
bool @call_segments_cast(const @segments *, double, double, double, double, @cast *) asm("polyloc_segments_cast");
uint32_t @call_polygon_cast_batch(const @polygon *, const @points *, const @points *, @cast *) asm("polyloc_polygon_cast_batch");
uint32_t @call_mesh_cast_batch(const @mesh *, const @points *, const @points *, @cast *) asm("polyloc_mesh_cast_batch");
uint32_t @call_segments_cast_batch(const @segments *, const @points *, const @points *, @cast *) asm("polyloc_segments_cast_batch");
uint8_t @call_polygon_locate_rectangle(const @polygon *, double, double, double, double) asm("polyloc_polygon_locate_rectangle");
uint8_t @call_polygon_locate_disc(const @polygon *, double, double, double) asm("polyloc_polygon_locate_disc");
uint32_t @call_polygon_locate_disc_batch(const @polygon *, const @points *, double, uint8_t *) asm("polyloc_polygon_locate_disc_batch");
uint32_t @call_surface_create(const @points *, const @faces *, const @options *, @surface **, @error *) asm("polyloc_surface_create");
bool @call_surface_locate(const @surface *, double, double, double, double, double, @surface_point *) asm("polyloc_surface_locate");
bool @call_surface_closest(const @surface *, double, double, double, double, uint32_t, @surface_point *) asm("polyloc_surface_closest");
bool @call_surface_walk(const @surface *, const @surface_point *, double, double, double, double, @surface_point *) asm("polyloc_surface_walk");
bool @call_surface_nearest_wall(const @surface *, const @surface_point *, double, double, double, @surface_point *) asm("polyloc_surface_nearest_wall");
uint32_t @call_surface_locate_batch(const @surface *, const @points *, double, double, @surface_point *) asm("polyloc_surface_locate_batch");
uint32_t @call_surface_closest_batch(const @surface *, const @points *, double, uint32_t, @surface_point *) asm("polyloc_surface_closest_batch");
uint32_t @call_surface_walk_batch(const @surface *, const @surface_point *, const @points *, double, double, @surface_point *) asm("polyloc_surface_walk_batch");
uint32_t @call_surface_nearest_wall_batch(const @surface *, const @surface_point *, size_t, double, double, double, @surface_point *) asm("polyloc_surface_nearest_wall_batch");
size_t @call_surface_memory(const @surface *) asm("polyloc_surface_memory");
size_t @call_surface_save(const @surface *, void *, size_t) asm("polyloc_surface_save");
uint32_t @call_surface_open(const void *, size_t, const @options *, @surface **, @error *) asm("polyloc_surface_open");
void @call_surface_free(@surface *) asm("polyloc_surface_free");
uint32_t @call_path_create_from_svg(const char *, size_t, @path **, @error *) asm("polyloc_path_create_from_svg");
void @call_path_free(@path *) asm("polyloc_path_free");
uint32_t @call_polygon_create_from_path(const @path *, double, const @options *, @polygon **, @error *) asm("polyloc_polygon_create_from_path");
uint32_t @call_segments_create_from_path(const @path *, double, const @options *, @segments **, @error *) asm("polyloc_segments_create_from_path");
uint32_t @call_polygon_create_from_stroke(const @path *, const @stroke *, double, const @options *, @polygon **, @error *) asm("polyloc_polygon_create_from_stroke");
uint32_t @call_scene_create(const @options *, @scene **, @error *) asm("polyloc_scene_create");
bool @call_scene_get_item(const @scene *, uint64_t, @item *) asm("polyloc_scene_get_item");
size_t @call_scene_count(const @scene *) asm("polyloc_scene_count");
size_t @call_scene_memory(const @scene *) asm("polyloc_scene_memory");
void @call_scene_free(@scene *) asm("polyloc_scene_free");
uint32_t @call_scene_insert(@scene *, const @polygon *, const @item *, uint64_t *, @error *) asm("polyloc_scene_insert");
uint32_t @call_scene_insert_stroke(@scene *, const @segments *, const @item *, uint64_t *, @error *) asm("polyloc_scene_insert_stroke");
uint32_t @call_scene_insert_batch(@scene *, const @polygon **, const @item *, size_t, uint64_t *, @error *) asm("polyloc_scene_insert_batch");
uint32_t @call_scene_insert_stroke_batch(@scene *, const @segments **, const @item *, size_t, uint64_t *, @error *) asm("polyloc_scene_insert_stroke_batch");
uint32_t @call_scene_remove(@scene *, uint64_t, @error *) asm("polyloc_scene_remove");
uint32_t @call_scene_move(@scene *, uint64_t, const @transform *, @error *) asm("polyloc_scene_move");
uint32_t @call_scene_move_batch(@scene *, const uint64_t *, const @transform *, size_t, @error *) asm("polyloc_scene_move_batch");
uint32_t @call_scene_reorder(@scene *, uint64_t, int32_t, @error *) asm("polyloc_scene_reorder");
uint32_t @call_scene_set_layers(@scene *, uint64_t, uint32_t, @error *) asm("polyloc_scene_set_layers");
uint32_t @call_scene_set_half_width(@scene *, uint64_t, double, @error *) asm("polyloc_scene_set_half_width");
uint32_t @call_scene_set_shape(@scene *, uint64_t, const @polygon *, @error *) asm("polyloc_scene_set_shape");
uint32_t @call_scene_set_stroke(@scene *, uint64_t, const @segments *, @error *) asm("polyloc_scene_set_stroke");
uint32_t @call_scene_set_clip(@scene *, uint64_t, const @polygon *, @error *) asm("polyloc_scene_set_clip");
bool @call_scene_topmost(const @scene *, double, double, double, uint32_t, @hit *) asm("polyloc_scene_topmost");
uint32_t @call_scene_topmost_batch(const @scene *, const @points *, double, uint32_t, @hit *) asm("polyloc_scene_topmost_batch");
size_t @call_scene_hits(const @scene *, double, double, double, uint32_t, @hit *, size_t) asm("polyloc_scene_hits");
uint32_t @call_scene_hits_batch(const @scene *, const @points *, double, uint32_t, @hit *, size_t, size_t *) asm("polyloc_scene_hits_batch");
bool @call_scene_nearest(const @scene *, double, double, double, uint32_t, @hit *, double *) asm("polyloc_scene_nearest");
uint32_t @call_scene_nearest_batch(const @scene *, const @points *, double, uint32_t, @hit *, double *) asm("polyloc_scene_nearest_batch");
bool @call_scene_cast(const @scene *, double, double, double, double, uint32_t, @hit *, @cast *) asm("polyloc_scene_cast");
uint32_t @call_scene_cast_batch(const @scene *, const @points *, const @points *, uint32_t, @hit *, @cast *) asm("polyloc_scene_cast_batch");
size_t @call_scene_in_rectangle(const @scene *, double, double, double, double, uint32_t, @hit *, size_t) asm("polyloc_scene_in_rectangle");
size_t @call_scene_select_rectangle(const @scene *, double, double, double, double, uint32_t, uint32_t, @hit *, size_t) asm("polyloc_scene_select_rectangle");
size_t @call_scene_select_polygon(const @scene *, const @polygon *, uint32_t, uint32_t, @hit *, size_t) asm("polyloc_scene_select_polygon");
uint32_t @call_saved_inspect(const void *, size_t, @saved_info *, @error *) asm("polyloc_saved_inspect");
]],
constants = {
    VERSION_MAJOR = 0,
    VERSION_MINOR = 1,
    VERSION_PATCH = 1,
    NONE = 4294967295,
    MAX_COUNT = 268435456,
    MAX_CORNERS = 1073741824,
    ELEMENT_NONE = 0,
    ELEMENT_VERTEX = 1,
    ELEMENT_EDGE = 2,
    ELEMENT_FACE = 3,
    ELEMENT_RING = 4,
    ELEMENT_COMMAND = 5,
    ELEMENT_OFFSET = 6,
    EVEN_ODD = 0,
    NON_ZERO = 1,
    AUTO = 0,
    HIERARCHY = 1,
    SLABS = 2,
    CHAINS = 3,
    TRAPEZOIDS = 4,
    SCAN = 5,
    CONVEX = 6,
    STAR = 7,
    FLAG_PORTABLE = 1,
    FLAG_SIMPLE_POLYGON = 2,
    FLAG_INDEX_CLOSEST = 4,
    FLAG_INDEX_RAYS = 8,
    FLAG_INDEX_ALL_FACES = 16,
    FLAG_BORROW = 32,
    FLAG_TRUSTED = 64,
    FLAG_INDEX_CASTS = 128,
    FLAG_HIDE_SINGULAR = 256,
    FLAG_INDEX_SMALL = 512,
    F64 = 0,
    F32 = 1,
    I32 = 2,
    INDEX_ABSENT = 0,
    INDEX_U16 = 1,
    INDEX_U32 = 2,
    INDEX_U64 = 3,
    INDEX_I32 = 4,
    INDEX_I64 = 5,
    FEATURE_NONE = 0,
    FEATURE_FACE = 1,
    FEATURE_EDGE = 2,
    FEATURE_VERTEX = 3,
    MAX_CROSSINGS = 4194304,
    CELL_OPEN_START = 1,
    CELL_OPEN_END = 2,
    CLOSEST_F32 = 1,
    PATH_MOVE = 0,
    PATH_LINE = 1,
    PATH_QUADRATIC = 2,
    PATH_CUBIC = 3,
    PATH_ARC = 4,
    PATH_CLOSE = 5,
    PATH_CONIC = 6,
    PATH_BULGE = 7,
    MAX_CURVE_SEGMENTS = 1048576,
    MAX_PATH_SEGMENTS = 16777216,
    MAX_SVG_BYTES = 268435456,
    CAP_BUTT = 0,
    CAP_ROUND = 1,
    CAP_SQUARE = 2,
    JOIN_MITER = 0,
    JOIN_ROUND = 1,
    JOIN_BEVEL = 2,
    MAX_DASHES = 1048576,
    ALL_LAYERS = 4294967295,
    SELECT_TOUCHING = 0,
    SELECT_ENCLOSED = 1,
    KIND_POLYGON = 1,
    KIND_MESH = 2,
    KIND_HULL = 3,
    KIND_POLYHEDRON = 4,
    KIND_SITES = 5,
    KIND_RANGE = 6,
    KIND_SEGMENTS = 7,
    KIND_SURFACE = 8,
    KIND_DIAGRAM = 9,
    OUTSIDE = 0,
    INSIDE = 1,
    BOUNDARY = 2,
    OK = 0,
    INVALID_ARGUMENT = 1,
    INVALID_GEOMETRY = 2,
    LIMIT = 3,
    OUT_OF_MEMORY = 4,
    INTERNAL = 5,
    INVALID_DATA = 6,
},
-- Each struct's fields. An array is its name and its length.
fields = {
    error = { "x", "y", "status", "element_kind", { "element", 3 }, { "message", 220 } },
    points = { "x", "y", "z", "count", "stride", "type" },
    indices = { "data", "count", "stride", "type" },
    options = { "size", "method", "fill_rule", "flags", "max_bytes" },
    stats = { "size", "method", "levels", "nodes", "bytes" },
    faces = { "indices", "ring_sizes", "ring_faces", "ring_size" },
    raster = { "x", "y", "step_x", "step_y", "width", "height", "row_stride" },
    feature = { "kind", "face", "edge", "vertex" },
    weights = { { "weight", 3 }, { "vertex", 3 }, "face" },
    corner_weight = { "weight", "vertex", "edge" },
    edges = { "indices", "left_faces", "right_faces" },
    corner = { "vertex", "edge", "ring" },
    hierarchy_triangle = { { "x", 3 }, { "y", 3 }, "far_corners", "face", "first_level", "last_level" },
    swept = { "face", "edge" },
    cell_edge = { "x0", "y0", "x1", "y1", "dx", "dy", "neighbour", "flags" },
    closest = { "x", "y", "distance", "face", "edge" },
    cast = { "x", "y", "t", "normal_x", "normal_y", "face", "edge" },
    surface_point = { "x", "y", "z", "distance", { "weight", 3 }, { "vertex", 3 }, "face", "edge", "reserved" },
    path = { "verbs", "verb_count", "values", "value_count" },
    stroke = { "size", "cap", "join", "reserved", "width", "miter_limit", "dash_offset", "dashes", "dash_count" },
    transform = { "xx", "yx", "xy", "yy", "x", "y" },
    item = { "transform", "half_width", "user", "z", "layers" },
    hit = { "item", "user" },
    saved_info = { "bytes", "kind", "needs_rebuild" },
},
}
