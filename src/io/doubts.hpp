// Warnings about a problem that was read without fault, but whose numbers suggest that the user
// meant another. Each names the option that would read that other problem.
#pragma once

#include <cstdint>

#include "icosian/files.hpp"
#include "problem/data.hpp"

namespace icosian::io {

/// Whether the input called its coordinates x and y, which takes more evidence to doubt.
enum class Naming : std::uint8_t { kUnnamed, kNamed };

/// Points in the plane that look like latitudes and longitudes.
void warn_of_degrees(Problem::Data& data, const ReadOptions& options, Naming naming);

/// Three unnamed numbers a row, of which the first is always whole: perhaps an id, or an edge.
void warn_of_triples(Problem::Data& data, const ReadOptions& options);

/// Listed costs of which the only negative one is -1, or one such as -999.
void warn_of_negative_marks(Problem::Data& data);

/// A matrix in which at least half of the pairs cost 0 both ways, as in an adjacency matrix.
void warn_of_zeros(Problem::Data& data);

}  // namespace icosian::io
