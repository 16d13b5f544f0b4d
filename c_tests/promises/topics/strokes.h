/* SVG path data and strokes. Included by subjects.h. */

#define STROKES_SUBJECTS
