//! Constraint analysis for CAD assemblies.
