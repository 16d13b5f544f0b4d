/* Reads countries.txt into the arrays that polyloc takes. */
#ifndef COUNTRIES_H
#define COUNTRIES_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { MAX_COUNTRIES = 256, MAX_RINGS = 512, MAX_VERTICES = 16384, MAX_NAME = 64 };

typedef struct {
    uint32_t count, ring_count, vertex_count;
    char names[MAX_COUNTRIES][MAX_NAME];
    uint32_t first_vertex[MAX_COUNTRIES + 1];
    uint32_t ring_sizes[MAX_RINGS], ring_countries[MAX_RINGS];
    double lon_lat[2 * MAX_VERTICES];
} countries;

/* `world` starts zeroed. False if the file is missing, malformed or too large. */
static inline bool read_countries(const char *path, countries *world) {
    FILE *file = fopen(path, "r");
    if (!file) return false;
    char name[MAX_NAME];
    while (fscanf(file, " #%1[\n ]", name) == 1) {
        for (int next = name[0]; next != '\n' && next != EOF;) next = fgetc(file);
    }
    while (world->ring_count < MAX_RINGS && world->count < MAX_COUNTRIES &&
           fscanf(file, " %63[^:]:", name) == 1) {
        if (world->count == 0 || strcmp(name, world->names[world->count - 1]) != 0) {
            strcpy(world->names[world->count++], name);
        }
        double *next = world->lon_lat + 2 * world->vertex_count;
        while (world->vertex_count < MAX_VERTICES && fgetc(file) == ' ' &&
               fscanf(file, "%lf %lf", next, next + 1) == 2) {
            next += 2;
            world->vertex_count++;
            world->ring_sizes[world->ring_count]++;
        }
        world->ring_countries[world->ring_count++] = world->count - 1;
        world->first_vertex[world->count] = world->vertex_count;
    }
    bool complete = feof(file) && world->vertex_count < MAX_VERTICES;
    fclose(file);
    return complete;
}

#endif
