/* Agents cross a level with a bridge, some over it and some under it, and slide along the walls in
 * their way. The level is streamed: each tile has a surface of its own for as long as an agent is
 * on it. Writes navmesh.png, a view from above. */
#include "picture.h"
#include <math.h>
#include <polyloc.h>

enum { TILES = 3, TILE_WIDTH = 16, DEPTH = 24, MOST_CORNERS = 32, PIXELS_PER_METRE = 16 };

/* The highest ledge that an agent climbs, the widest crack that it crosses, and its pace. */
static const double STEP = 0.3, GAP = 0.01, PACE = 0.2;

typedef struct {
    float x, y, z; /* y is up */
} vertex;

/* What the engine has on disk for a tile. Rings with the same face number make a face with holes.
 */
typedef struct {
    uint32_t ring_count, ring_sizes[4], ring_faces[4];
    vertex corners[MOST_CORNERS];
} tile_data;

/* clang-format off */
static const tile_data LEVEL[TILES] = {
    {3, {8, 4, 4}, {0, 0, 1}, {
        /* The ground, with a notch for the ramp; a house; the ramp. */
        {0, 0, 0}, {16, 0, 0}, {16, 0, 10}, {6, 0, 10}, {6, 0, 14}, {16, 0, 14}, {16, 0, 24}, {0, 0, 24},
        {6, 0, 19}, {10, 0, 16.5f}, {12, 0, 19.5f}, {8, 0, 22},
        {6, 0, 10}, {16, 3, 10}, {16, 3, 14}, {6, 0, 14}}},
    {4, {4, 3, 4, 4}, {0, 0, 0, 1}, {
        /* The ground; two rocks; the bridge. */
        {16, 0, 0}, {32, 0, 0}, {32, 0, 24}, {16, 0, 24},
        {21, 0, 4}, {25, 0, 8}, {20, 0, 8},
        {26, 0, 17}, {30, 0, 16}, {30, 0, 20}, {27, 0, 21},
        {16, 3, 10}, {32, 3, 10}, {32, 3, 14}, {16, 3, 14}}},
    {3, {8, 4, 4}, {0, 0, 1}, {
        /* The ground, a kerb higher; a house; the ramp down. */
        {32, .2f, 0}, {48, .2f, 0}, {48, .2f, 24}, {32, .2f, 24}, {32, .2f, 14}, {42, .2f, 14},
        {42, .2f, 10}, {32, .2f, 10},
        {36, .2f, 5}, {39, .2f, 2}, {42, .2f, 4}, {39, .2f, 7.5f},
        {32, 3, 10}, {42, .2f, 10}, {42, .2f, 14}, {32, 3, 14}}},
};
/* clang-format on */

typedef struct {
    double start[2], goal[2]; /* x and z */
    uint32_t colour;
    /* A place belongs to one surface, so the agent remembers which. */
    int tile;
    polyloc_surface_point place;
    double highest;
} agent;

static polyloc_surface *loaded[TILES];

static void require(bool holds, const char *otherwise) {
    if (holds) return;
    fprintf(stderr, "%s\n", otherwise);
    exit(EXIT_FAILURE);
}

/* Loads the tile if need be. A shipped game would call polyloc_surface_open on baked bytes. */
static const polyloc_surface *surface_of(int tile) {
    if (loaded[tile]) return loaded[tile];
    const tile_data *data = &LEVEL[tile];
    size_t count = 0;
    for (uint32_t ring = 0; ring < data->ring_count; ring++) count += data->ring_sizes[ring];
    /* polyloc's z is up, so its y reads the engine's z, and its z the engine's y. */
    const vertex *first = data->corners;
    const polyloc_points points = {&first->x, &first->z,      &first->y,
                                   count,     sizeof(vertex), POLYLOC_F32};
    const polyloc_faces faces = {
        .ring_sizes = polyloc_indices_u32(data->ring_sizes, data->ring_count),
        .ring_faces = polyloc_indices_u32(data->ring_faces, data->ring_count)};
    polyloc_error error;
    require(!polyloc_surface_create(&points, &faces, NULL, &loaded[tile], &error), error.message);
    return loaded[tile];
}

static void unload_empty_tiles(const agent *agents, size_t count) {
    for (int tile = 0; tile < TILES; tile++) {
        bool is_used = false;
        for (size_t i = 0; i < count; i++) is_used |= agents[i].tile == tile;
        if (!is_used) polyloc_surface_free(loaded[tile]), loaded[tile] = NULL;
    }
}

/* Walks straight towards (x, z), from tile to tile, and says whether the agent arrived. */
static bool walk(agent *a, double x, double z) {
    while (!polyloc_surface_walk(surface_of(a->tile), &a->place, x, z, STEP, GAP, &a->place)) {
        /* To a surface, the end of its tile is a wall. See whether the next tile goes on from
         * there. */
        const int next = a->tile + (x > a->place.x ? 1 : -1);
        const double seam = TILE_WIDTH * (next > a->tile ? next : a->tile);
        if (next < 0 || next == TILES || fabs(a->place.x - seam) > GAP) return false;
        polyloc_surface_point beyond;
        if (!polyloc_surface_closest(surface_of(next), a->place.x, a->place.y, a->place.z, STEP, 0,
                                     &beyond) ||
            hypot(beyond.x - a->place.x, beyond.y - a->place.y) > GAP) {
            return false;
        }
        a->tile = next, a->place = beyond;
    }
    return true;
}

/* The unit vector along an edge, which runs from the corner of its number to the next in the ring.
 */
static void edge_direction(const tile_data *data, uint32_t edge, double direction[2]) {
    uint32_t first = 0, ring = 0;
    while (edge >= first + data->ring_sizes[ring]) first += data->ring_sizes[ring++];
    const vertex from = data->corners[edge];
    const vertex to = data->corners[first + (edge - first + 1) % data->ring_sizes[ring]];
    const double length = hypot(to.x - from.x, to.z - from.z);
    direction[0] = (to.x - from.x) / length, direction[1] = (to.z - from.z) / length;
}

/* Moves by (dx, dz). What a wall leaves of the move is turned along that wall. */
static void move_and_slide(agent *a, double dx, double dz) {
    for (int tries = 0; tries < 3; tries++) {
        const double x = a->place.x + dx, z = a->place.y + dz;
        if (walk(a, x, z)) return;
        double wall[2];
        edge_direction(&LEVEL[a->tile], a->place.edge, wall);
        dx = x - a->place.x, dz = z - a->place.y;
        /* Lean a little away from the wall, or rounding could put the new target behind it. */
        const double along = dx * wall[0] + dz * wall[1];
        dx = along * wall[0] - 1e-3 * (dx - along * wall[0]);
        dz = along * wall[1] - 1e-3 * (dz - along * wall[1]);
    }
}

static uint32_t blend(uint32_t from, uint32_t to, double share) {
    uint32_t colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        const double a = from >> shift & 255, b = to >> shift & 255;
        colour |= (uint32_t)(a + (b - a) * share + 0.5) << shift;
    }
    return colour;
}

/* The top floor at each pixel, warmer where it is higher, with a line along its walls and seams. */
static void draw_level(picture *image) {
    for (int column = 0; column < image->width; column++) {
        const polyloc_surface *surface = surface_of(column / PIXELS_PER_METRE / TILE_WIDTH);
        for (int row = 0; row < image->height; row++) {
            const double x = (column + 0.5) / PIXELS_PER_METRE, z = (row + 0.5) / PIXELS_PER_METRE;
            polyloc_surface_point top;
            if (!polyloc_surface_locate(surface, x, z, 100, INFINITY, 0, &top)) continue;
            uint32_t colour = blend(0xeef1ea, 0xe9c58b, top.z / 3);
            polyloc_surface_point wall;
            if (polyloc_surface_nearest_wall(surface, &top, 0.08, STEP, GAP, &wall)) {
                const bool is_seam = fmod(wall.x, TILE_WIDTH) == 0 && fabs(wall.y - z) < 1e-6;
                colour = blend(colour, 0x39424e, is_seam ? 0.15 : 0.8);
            }
            picture_set(image, column, row, colour);
        }
    }
}

/* An agent that is under a floor is drawn fainter. */
static void draw_agent(picture *image, const agent *a, int radius) {
    const polyloc_surface_point *at = &a->place;
    const bool is_covered =
        polyloc_surface_locate(surface_of(a->tile), at->x, at->y, at->z + 1, 0, INFINITY, NULL);
    picture_dot(image, (int)(at->x * PIXELS_PER_METRE), (int)(at->y * PIXELS_PER_METRE), radius,
                is_covered ? blend(a->colour, 0xe9c58b, 0.7) : a->colour);
}

int main(void) {
    agent agents[] = {
        {.start = {2, 12.5}, .goal = {46, 6}, .colour = 0xd1342f},
        {.start = {19, 2}, .goal = {27, 23}, .colour = 0x1f6fb5},
        {.start = {2, 20}, .goal = {46, 22}, .colour = 0x23875a},
        {.start = {46, 2}, .goal = {18, 21}, .colour = 0x8648ad},
    };
    const size_t count = sizeof agents / sizeof *agents;
    picture image =
        picture_new(TILES * TILE_WIDTH * PIXELS_PER_METRE, DEPTH * PIXELS_PER_METRE, 0x6b7480);
    draw_level(&image);

    for (agent *a = agents; a < agents + count; a++) {
        a->tile = (int)(a->start[0] / TILE_WIDTH);
        require(polyloc_surface_closest(surface_of(a->tile), a->start[0], a->start[1], 0, 2, 0,
                                        &a->place),
                "there is no floor near an agent's start");
        draw_agent(&image, a, 6);
    }
    for (int tick = 0; tick < 600; tick++) {
        for (agent *a = agents; a < agents + count; a++) {
            const double dx = a->goal[0] - a->place.x, dz = a->goal[1] - a->place.y;
            const double share = PACE / fmax(hypot(dx, dz), PACE);
            move_and_slide(a, share * dx, share * dz);
            a->highest = fmax(a->highest, a->place.z);
            draw_agent(&image, a, 2);
        }
        unload_empty_tiles(agents, count);
    }
    for (const agent *a = agents; a < agents + count; a++) {
        printf("An agent climbed to %.1f m and ended at x %.1f, z %.1f.\n", a->highest, a->place.x,
               a->place.y);
        require(hypot(a->goal[0] - a->place.x, a->goal[1] - a->place.y) < 1e-6, "it is stuck");
    }
    require(agents[0].highest == 3 && agents[1].highest == 0, "an agent took the wrong floor");

    require(picture_save(&image, "navmesh.png"), "the picture was not written");
    puts("Wrote navmesh.png.");
    picture_free(&image);
    unload_empty_tiles(NULL, 0);
    return EXIT_SUCCESS;
}
