/* Nearest sites under SLABS, neighbours, and diagrams. Included by subjects.h. */

#define VORONOI_SUBJECTS
