/* An agent walks a navmesh that lies in an engine's own vertex buffer. Whenever it steps off, it is
 * clamped back to a point that is on the mesh even after it is stored as floats. */
#include <polyloc.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    float x, y, z; /* y is up */
    uint32_t colour;
} vertex;

/* A ramp that bends, far from the origin, where floats are coarse. */
static const vertex VERTICES[] = {
    {5000.1f, 0, 7000.3f, 0}, {5002.7f, 0, 7000.1f, 0}, {5003.9f, 1, 7005.3f, 0},
    {5001.3f, 1, 7007.7f, 0}, {5011.1f, 4, 7006.9f, 0}, {5010.7f, 4, 7009.1f, 0},
};
static const uint16_t TRIANGLES[] = {0, 1, 2, 0, 2, 3, 2, 4, 5, 2, 5, 3};

static void require(bool holds, const char *otherwise) {
    if (holds) return;
    fprintf(stderr, "%s\n", otherwise);
    exit(EXIT_FAILURE);
}

/* Returns whether the agent had to be clamped. */
static bool step(const polyloc_mesh *navmesh, vertex *agent, float dx, float dz) {
    polyloc_closest closest;
    require(polyloc_mesh_closest(navmesh, agent->x + dx, agent->z + dz, 1, POLYLOC_CLOSEST_F32,
                                 &closest),
            "the mesh is out of reach");
    agent->x = (float)closest.x, agent->z = (float)closest.y;

    polyloc_weights mix;
    require(polyloc_mesh_barycentric(navmesh, agent->x, agent->z, &mix), "the agent fell off");
    double height = 0;
    for (int i = 0; i < 3; i++) height += mix.weight[i] * VERTICES[mix.vertex[i]].y;
    agent->y = (float)height;
    return closest.edge != POLYLOC_NONE;
}

int main(void) {
    const polyloc_points ground = {&VERTICES[0].x, &VERTICES[0].z, NULL, 6,
                                   sizeof(vertex), POLYLOC_F32};
    const polyloc_faces faces = {.indices = {TRIANGLES, 12, 0, POLYLOC_INDEX_U16}};
    polyloc_options options = POLYLOC_OPTIONS_INIT;
    options.flags = POLYLOC_FLAG_INDEX_CLOSEST;
    polyloc_mesh *navmesh;
    polyloc_error error;
    require(!polyloc_mesh_create(&ground, &faces, &options, &navmesh, &error), error.message);

    /* It heads north-east throughout, and so slides along the walls. */
    vertex agent = {5001, 0, 7001, 0};
    for (int tick = 0; tick <= 200; tick++) {
        bool is_clamped = step(navmesh, &agent, 0.09f, 0.07f);
        if (tick % 20) continue;
        printf("%3d  x %.3f  z %.3f  height %.3f%s\n", tick, agent.x, agent.z, agent.y,
               is_clamped ? "  against a wall" : "");
    }
    require(agent.y > 3.99f, "the agent did not reach the top");
    polyloc_mesh_free(navmesh);
    return EXIT_SUCCESS;
}
