//! Meshes from edge lists and bare segments, and the offline sweep.
