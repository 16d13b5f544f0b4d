/* Every way to create a handle, with the shapes and the methods to try it on. */
#ifndef SUBJECTS_H
#define SUBJECTS_H

#include "subject.h"

/* The shape's corners as a path of lines and curves. */
#define PATH_OF(s, path)                                                                           \
    uint8_t verbs[1 + 3 * 4] = {POLYLOC_PATH_MOVE};                                                \
    double values[2 + 12 * 4];                                                                     \
    for (size_t i = 1; i < COUNT(verbs); i++) verbs[i] = (uint8_t)(POLYLOC_PATH_LINE + i % 3);     \
    for (size_t i = 0; i < COUNT(values); i++) values[i] = (s)->xyz[i / 2][i % 2];                 \
    const polyloc_path path = {verbs, COUNT(verbs), values, COUNT(values)}

static polyloc_status fill_path(const shape *s, const polyloc_options *options,
                                polyloc_polygon **out, polyloc_error *error) {
    PATH_OF(s, path);
    return polyloc_polygon_create_from_path(&path, s->scale, options, out, error);
}

static polyloc_status stroke_path(const shape *s, const polyloc_options *options,
                                  polyloc_segments **out, polyloc_error *error) {
    PATH_OF(s, path);
    return polyloc_segments_create_from_path(&path, s->scale, options, out, error);
}

/* The sides of the shape's rings, as bare segments or as half-edges. */
static polyloc_status mesh_of_sides(const shape *s, bool are_bare, const polyloc_options *options,
                                    polyloc_mesh **out, polyloc_error *error) {
    uint32_t ends[2 * MOST_CORNERS], faces[MOST_CORNERS];
    size_t count = 0;
    for (uint32_t ring = 0; ring < s->faces.ring_sizes.count; ring++) {
        const uint32_t *corners = s->corners + count, size = s->sizes[ring];
        for (uint32_t i = 0; i < size; i++, count++) {
            ends[2 * count] = corners[i], ends[2 * count + 1] = corners[(i + 1) % size];
            faces[count] = ring;
        }
    }
    const polyloc_edges edges = {
        polyloc_indices_u32(ends, 2 * count), polyloc_indices_u32(faces, count), {NULL, 0, 0, 0}};
    return are_bare
               ? polyloc_mesh_create_from_segments(&s->points, &edges.indices, options, out, error)
               : polyloc_mesh_create_from_edges(&s->points, &edges, options, out, error);
}

/* A small scene is searched directly and a large one in stages. So that both are tried, options
 * with either of these flags get items that no query sees. */
static polyloc_status pad_scene(polyloc_scene *scene, const polyloc_polygon *polygon,
                                const polyloc_options *options, polyloc_error *error) {
    const polyloc_item unseen = {{1, 0, 0, 1, 0, 0}, 0, 0, 0, 0};
    const polyloc_polygon *polygons[SCENE_PADDING];
    polyloc_item items[SCENE_PADDING];
    if (!options || options->size <= offsetof(polyloc_options, flags)) return POLYLOC_OK;
    if (!(options->flags & (POLYLOC_FLAG_INDEX_CLOSEST | POLYLOC_FLAG_PORTABLE))) return POLYLOC_OK;
    for (int i = 0; i < SCENE_PADDING; i++) polygons[i] = polygon, items[i] = unseen;
    return polyloc_scene_insert_batch(scene, polygons, items, SCENE_PADDING, NULL, error);
}

/* A scene that alone keeps the shape alive, turned and moved in many ways. */
static polyloc_status crowd_scene(const shape *s, const polyloc_options *options,
                                  polyloc_scene **out, polyloc_error *error) {
    polyloc_polygon *polygon = NULL;
    polyloc_segments *stroke = NULL;
    polyloc_status status = polyloc_scene_create(options, out, error);
    if (!status) status = polyloc_polygon_create(&s->points, NULL, options, &polygon, error);
    if (!status) status = polyloc_segments_create(&s->points, NULL, options, &stroke, error);
    for (uint32_t i = 0; !status && i < 40; i++) {
        const double shift = 16 * s->scale * i, width = i % 5 ? 0 : s->scale;
        const polyloc_item item = {
            {1, i % 3 / 4.0, i % 2 / -2.0, 1, shift, -shift}, width, i, (int32_t)i % 7, 1 + i % 3};
        status = i % 10 ? polyloc_scene_insert(*out, polygon, &item, NULL, error)
                        : polyloc_scene_insert_stroke(*out, stroke, &item, NULL, error);
    }
    if (!status) status = pad_scene(*out, polygon, options, error);
    polyloc_polygon_free(polygon);
    polyloc_segments_free(stroke);
    if (status) polyloc_scene_free(*out), *out = NULL;
    return status;
}

HANDLE(polygon, polygon, polyloc_polygon_create, &s->points, &s->faces.ring_sizes);
HANDLE(filled_path, polygon, fill_path, s);
HANDLE(mesh, mesh, polyloc_mesh_create, &s->points, &s->faces);
HANDLE(half_edges, mesh, mesh_of_sides, s, false);
HANDLE(bare_segments, mesh, mesh_of_sides, s, true);
HANDLE(hull, hull, polyloc_hull_create, &s->points);
HANDLE(polyhedron, polyhedron, polyloc_polyhedron_create, &s->points);
HANDLE(sites, sites, polyloc_sites_create, &s->points);
HANDLE(range, range, polyloc_range_create, &s->points);
HANDLE(segments, segments, polyloc_segments_create, &s->points, NULL);
HANDLE(stroked_path, segments, stroke_path, s);
HANDLE(scene, scene, crowd_scene, s);

#include "topics/casts.h"
#include "topics/convex.h"
#include "topics/drawing.h"
#include "topics/selection.h"
#include "topics/strokes.h"
#include "topics/surface.h"
#include "topics/voronoi.h"

static const subject SUBJECTS[] = {
    {&polygon_calls, HEXAGON, AUTO, PLAIN},
    {&polygon_calls, PARABOLA, AUTO | 1 << POLYLOC_CONVEX, PLAIN},
    {&polygon_calls, SPIKES, PLANAR | 1 << POLYLOC_STAR, PLAIN},
    {&polygon_calls, TANGLE, DIRTY, PLAIN},
    {&mesh_calls, TILES, PLANAR, PLAIN},
    {&mesh_calls, SPIKES, AUTO, PLAIN},
    {&mesh_calls, PILE, DIRTY, PLAIN},
    {&filled_path_calls, TANGLE, AUTO, IS_PATH},
    {&half_edges_calls, TILES, AUTO, PLAIN},
    {&bare_segments_calls, TILES, AUTO, PLAIN},
    {&hull_calls, PARABOLA, DIRTY, PLAIN},
    {&hull_calls, CLOUD, AUTO, PLAIN},
    {&polyhedron_calls, HEXAGON, AUTO, READS_Z},
    {&polyhedron_calls, CLOUD, DIRTY, READS_Z},
    {&polyhedron_calls, BOWL, AUTO, READS_Z},
    {&sites_calls, CLOUD, DIRTY, PLAIN},
    {&sites_calls, SPIKES, AUTO, PLAIN},
    {&range_calls, CLOUD, AUTO, PLAIN},
    {&segments_calls, SPIKES, DIRTY, PLAIN},
    {&stroked_path_calls, TANGLE, AUTO, IS_PATH},
    {&scene_calls, PARABOLA, AUTO, IS_SCENE},
    /* clang-format off */
    CASTS_SUBJECTS
    CONVEX_SUBJECTS
    DRAWING_SUBJECTS
    SELECTION_SUBJECTS
    STROKES_SUBJECTS
    SURFACE_SUBJECTS
    VORONOI_SUBJECTS
    /* clang-format on */
};

#endif
