"""The words of Normaliz's input: its types of matrices, and the other words that can change a count."""

TYPES = {
    **dict.fromkeys(["inequalities", "equations", "excluded_faces", "strict_inequalities"], 0),
    **dict.fromkeys(["inhom_inequalities", "inhom_equations", "inhom_excluded_faces", "congruences"], 1),
    "inhom_congruences": 2,
    **dict.fromkeys(["signs", "strict_signs", "grading", "dehomogenization", "offset"], 0),
    **dict.fromkeys(["cone", "cone_and_lattice", "subspace", "lattice", "saturation"], 0),
    **dict.fromkeys(["vertices", "polyhedron"], 1),
    **dict.fromkeys(["polytope", "rees_algebra"], -1),
}
"""The types of input that are read, each with how many more columns it has than the space has dimensions."""

SYNONYMS = {
    "hyperplanes": "inequalities",
    "integral_closure": "cone",
    "normalization": "cone_and_lattice",
    "extreme_rays": "cone",
    "maximal_subspace": "subspace",
    "support_hyperplanes": "inequalities",
    "generated_lattice": "lattice",
}
"""Older names, and those of results that Normaliz takes back as input."""

NUMBERED = {
    "0": "integral_closure",
    "1": "normalization",
    "2": "polytope",
    "3": "rees_algebra",
    "4": "inequalities",
    "5": "equations",
    "6": "congruences",
    "10": "lattice_ideal",
}
"""The numbers that stood for types in the oldest form of input. Normaliz itself now refuses them."""

VECTORS = {"signs", "strict_signs", "grading", "dehomogenization", "offset"}
WHOLE = {"cone_and_lattice", "lattice", "offset", "rees_algebra", "strict_inequalities", "dehomogenization"}
"""The types whose meaning would be in doubt with fractions."""

INHOMOGENEOUS = {kind for kind in TYPES if kind.startswith(("inhom", "strict"))}
INHOMOGENEOUS |= {"vertices", "polyhedron", "offset"}

EXCLUSIVE = (
    {"cone", "cone_and_lattice", "polytope", "rees_algebra", "polyhedron"},
    {"lattice", "saturation", "cone_and_lattice"},
    {"polytope", "rees_algebra", "subspace"},
    {"polytope", "rees_algebra", "dehomogenization"},
    {"polytope", "grading"},
    {"polytope", "total_degree"},
)
"""Normaliz allows one type from each of these sets."""

SWITCHES = {"no_pos_orth_def", "convert_equations", "no_coord_transf", "verbose"}
PARAMETERS = {
    "autom_codim_bound_vectors",
    "block_size_hollow_tri",
    "decimal_digits",
    "expansion_degree",
    "face_codim_bound",
    "gb_degree_bound",
    "gb_min_degree",
    "nr_coeff_quasipol",
    "parallel_threads",
}
"""Each is followed by a number, which changes no lattice point."""

UNDIVIDED_GRADING = {
    "EhrhartQuasiPolynomial",
    "EhrhartSeries",
    "EuclideanIntegral",
    "EuclideanVolume",
    "Integral",
    "LatticePointTriangulation",
    "LatticePoints",
    "NoGradingDenom",
    "RenfVolume",
    "SingleLatticePoint",
    "Volume",
}
"""With any of these, Normaliz takes the grading as it is given."""

NOT_READ = {
    "number_field": "it makes the coordinates algebraic numbers, and reducer's are rational",
    **dict.fromkeys(
        ["polynomial_equations", "polynomial_inequalities"],
        "a polytope's constraints are linear; state these in a `model`",
    ),
    **dict.fromkeys(
        ["lattice_ideal", "toric_ideal", "normal_toric_ideal"],
        "it gives binomials, whose polytope has no coordinates until Normaliz chooses some",
    ),
    "monoid": "the elements of a monoid need not be all the lattice points of a cone; use `cone_and_lattice`",
    **dict.fromkeys(
        ["rational_lattice", "rational_offset"],
        "its lattice points need not be integers; scale the coordinates until they are",
    ),
    **dict.fromkeys(
        ["fusion_type", "fusion_type_for_partition"],
        "it asks for fusion rings, from which Normaliz builds equations of its own",
    ),
    "open_facets": "it moves the apex of a cone, which is unbounded; use `strict_inequalities`",
    "projection_coordinates": "it asks for a projection of the cone; leave it out to count without one",
}
"""For each type of input that is refused, the cause."""
