//! CONVEX and STAR are methods of the locator.
