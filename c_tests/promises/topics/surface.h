/* Surfaces, and weights in any face. Included by subjects.h. */

#define SURFACE_SUBJECTS
