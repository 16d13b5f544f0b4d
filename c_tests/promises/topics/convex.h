/* The corners and faces of polyhedra. Included by subjects.h. */

#define CONVEX_SUBJECTS
