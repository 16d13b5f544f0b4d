//! A cheap number that rises with a direction's angle.
