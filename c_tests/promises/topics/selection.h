/* Selecting, clipping and bulk edits in scenes. Included by subjects.h. */

#define SELECTION_SUBJECTS
