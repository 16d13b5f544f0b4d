/* Meshes from the lines of a drawing. Included by subjects.h. */

#define DRAWING_SUBJECTS
