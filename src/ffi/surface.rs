//! Surfaces: navmeshes and terrain.
