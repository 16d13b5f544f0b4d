/* Casts, overlaps and lists of segments. Included by subjects.h. */

#define CASTS_SUBJECTS
