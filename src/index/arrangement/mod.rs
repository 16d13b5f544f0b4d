//! The arrangement of segments that may cross.
