/* Selecting, clipping and bulk edits in scenes. Included by subjects.h. */

enum { EDITED_ITEMS = 12 };

/* A scene made by the bulk edits, with a clipped item, a hidden one and some changed in place. */
static polyloc_status edited_scene(const shape *s, const polyloc_options *options,
                                   polyloc_scene **out, polyloc_error *error) {
    polyloc_options hiding = POLYLOC_OPTIONS_INIT;
    polyloc_polygon *polygon = NULL, *clip = NULL;
    polyloc_segments *stroke = NULL;
    polyloc_points some = s->points;
    const polyloc_polygon *polygons[EDITED_ITEMS];
    polyloc_item items[EDITED_ITEMS];
    polyloc_transform places[EDITED_ITEMS];
    uint64_t ids[EDITED_ITEMS];
    some.count = some.count / 2 + 1;
    /* The options may be of any size, so they go as they are unless they are of this one. */
    const bool hides = !options || options->size == sizeof hiding;
    if (options && hides) hiding = *options;
    hiding.flags |= POLYLOC_FLAG_HIDE_SINGULAR;

    polyloc_status status = polyloc_scene_create(hides ? &hiding : options, out, error);
    if (!status) status = polyloc_polygon_create(&s->points, NULL, options, &polygon, error);
    if (!status) status = polyloc_polygon_create(&some, NULL, options, &clip, error);
    if (!status) status = polyloc_segments_create(&s->points, NULL, options, &stroke, error);
    for (uint32_t i = 0; i < EDITED_ITEMS; i++) {
        const double shift = 64 * s->scale * i;
        const polyloc_item item = {{1, 0, 0, 1, 0, 0}, 0, i, (int32_t)i % 3, 1 + i % 3};
        const polyloc_transform place = {1, i % 3 / 4.0, i % 2 / -2.0, 1, shift, -shift};
        polygons[i] = polygon, items[i] = item, places[i] = place;
    }
    /* This item is squashed flat, or else on no layer. */
    if (hides) places[3].yy = 0;
    if (!hides) items[3].layers = 0;
    if (!status)
        status = polyloc_scene_insert_batch(*out, polygons, items, EDITED_ITEMS, ids, error);
    if (!status) status = polyloc_scene_move_batch(*out, ids, places, EDITED_ITEMS, error);
    if (!status) status = polyloc_scene_set_clip(*out, ids[2], clip, error);
    if (!status) status = polyloc_scene_set_half_width(*out, ids[2], 8 * s->scale, error);
    if (!status) status = polyloc_scene_set_shape(*out, ids[4], clip, error);
    if (!status) status = polyloc_scene_set_stroke(*out, ids[5], stroke, error);
    if (!status) status = pad_scene(*out, polygon, options, error);
    polyloc_polygon_free(polygon);
    polyloc_polygon_free(clip);
    polyloc_segments_free(stroke);
    if (status) polyloc_scene_free(*out), *out = NULL;
    return status;
}

static void note_list(digest *d, size_t count) {
    note(d, count);
    for (size_t i = 0; i < count && i < CAPACITY; i++) note_hit(d, ((polyloc_hit *)d->room)[i]);
}

static void ask_selection(const void *scene, const query_set *q, digest *d) {
    const uint32_t all = POLYLOC_ALL_LAYERS;
    const double *other = q->xyz[1];
    polyloc_points few = first_few(q), fewer = few;
    polyloc_hit *hit = d->room;
    polyloc_cast *casts = (polyloc_cast *)(hit + few.count);
    double *distances = (double *)casts;
    fewer.count = 12;
    EACH_QUERY(q, fewer, p) {
        note(d, polyloc_scene_nearest(scene, p[0], p[1], INFINITY, all, hit, distances));
        note_hit(d, *hit), note_rounded(d, *distances);
        note(d, polyloc_scene_cast(scene, p[0], p[1], other[0], other[1], all, hit, casts));
        note_hit(d, *hit), note(d, casts->edge), note_rounded(d, casts->t);
        for (uint32_t mode = 0; mode < 2; mode++) {
            note_list(d, polyloc_scene_select_rectangle(scene, p[0], p[1], other[0], other[1], mode,
                                                        all, hit, CAPACITY));
        }
    }
    for (uint32_t mode = 0; mode < 2; mode++)
        note_list(d, polyloc_scene_select_polygon(scene, q->lasso, mode, all, hit, CAPACITY));
    NOTE_BATCH(d, few, note_hit, polyloc_hit,
               polyloc_scene_topmost_batch(scene, &few, q->radius, all, out));
    NOTE_BATCH(d, few, note_hit, polyloc_hit,
               polyloc_scene_nearest_batch(scene, &few, q->radius, all, out, distances));
    NOTE_BATCH(d, few, note_hit, polyloc_hit,
               polyloc_scene_cast_batch(scene, &few, &few, all, out, casts));
    note(d, polyloc_scene_get_item(scene, 0, NULL));
}

HANDLE_ASKING(selection, scene, ask_selection, edited_scene, s);

#define SELECTION_SUBJECTS {&selection_calls, HEXAGON, AUTO, IS_SCENE},
