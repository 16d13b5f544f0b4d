/* SVG path data and strokes. Included by subjects.h. */

/* The shape's corners as a closed path of arcs, conics and bulges. The arcs are turned ellipses,
 * of which some have radii that are too short. */
#define ROUND_PATH_OF(s, path)                                                                     \
    uint8_t verbs[ROUND_STEPS + 2];                                                                \
    double values[2 + 7 * ROUND_STEPS];                                                            \
    const polyloc_path path = {verbs, COUNT(verbs), values, write_round_path(s, verbs, values)}

enum { ROUND_STEPS = 9 };

/* Curves and strokes may reach only to 1e300, so the largest shapes are shrunk to leave room. */
static shape with_room(const shape *given) {
    shape s = *given;
    const double factor = s.scale > 1e200 ? 0x1p-16 : 1;
    for (size_t i = 0; i < s.points.count; i++) s.xyz[i][0] *= factor, s.xyz[i][1] *= factor;
    s.scale *= factor;
    return s;
}

/* Returns the number of values. */
static size_t write_round_path(const shape *s, uint8_t *verbs, double *values) {
    double *out = values;
    *verbs++ = POLYLOC_PATH_MOVE, *out++ = s->xyz[0][0], *out++ = s->xyz[0][1];
    for (size_t i = 1; i <= ROUND_STEPS; i++) {
        const double *control = s->xyz[2 * i - 1], *to = s->xyz[2 * i], step = (double)i;
        if (i % 3 == 0) {
            *verbs++ = POLYLOC_PATH_ARC, *out++ = s->scale * REACH * step / 8;
            *out++ = s->scale * REACH, *out++ = step, *out++ = 0, *out++ = (double)(i % 2);
        } else if (i % 3 == 1) {
            *verbs++ = POLYLOC_PATH_CONIC, *out++ = control[0], *out++ = control[1];
        } else {
            *verbs++ = POLYLOC_PATH_BULGE, *out++ = step / 4 - 1;
        }
        *out++ = to[0], *out++ = to[1];
        if (i % 3 == 1) *out++ = step / 4;
    }
    *verbs = POLYLOC_PATH_CLOSE;
    return (size_t)(out - values);
}

static polyloc_status fill_round_path(const shape *given, const polyloc_options *options,
                                      polyloc_polygon **out, polyloc_error *error) {
    const shape roomy = with_room(given), *s = &roomy;
    ROUND_PATH_OF(s, path);
    return polyloc_polygon_create_from_path(&path, 1024 * s->scale, options, out, error);
}

static polyloc_status paint_round_path(const shape *given, const polyloc_options *options,
                                       polyloc_polygon **out, polyloc_error *error) {
    const shape roomy = with_room(given), *s = &roomy;
    ROUND_PATH_OF(s, path);
    polyloc_stroke stroke = POLYLOC_STROKE_INIT;
    stroke.width = s->scale * (REACH / 8);
    return polyloc_polygon_create_from_stroke(&path, &stroke, 4096 * s->scale, options, out, error);
}

static polyloc_status paint_dashes(const shape *given, const polyloc_options *options,
                                   polyloc_polygon **out, polyloc_error *error) {
    const shape roomy = with_room(given), *s = &roomy;
    PATH_OF(s, path);
    const double dashes[] = {s->scale * REACH, s->scale * (REACH / 2), 0};
    polyloc_stroke stroke = POLYLOC_STROKE_INIT;
    stroke.cap = POLYLOC_CAP_ROUND, stroke.join = POLYLOC_JOIN_ROUND;
    stroke.width = s->scale * (REACH / 8), stroke.dashes = dashes,
    stroke.dash_count = COUNT(dashes);
    return polyloc_polygon_create_from_stroke(&path, &stroke, 4096 * s->scale, options, out, error);
}

HANDLE(filled_round_path, polygon, fill_round_path, s);
HANDLE(painted_round_path, polygon, paint_round_path, s);
HANDLE(painted_dashes, polygon, paint_dashes, s);

#define STROKES_SUBJECTS                                                                           \
    {&filled_round_path_calls, TANGLE, AUTO, IS_PATH},                                             \
        {&painted_round_path_calls, TANGLE, AUTO, IS_PATH},                                        \
        {&painted_dashes_calls, TANGLE, AUTO, IS_PATH},
