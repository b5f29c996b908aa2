"""The continuous antecedent precipitation index model of API-CONT, in inches and degrees F."""
