// Tables that can be read, but that may state another problem than the one that is read.
#include <gtest/gtest.h>

#include "reading.hpp"

namespace icosian {
namespace {

TEST(Doubts, StreetsWithCoordinatesMayBeEdges) {
  const std::string streets = "source,target,cost,x1,y1,x2,y2\nA,B,7,0,0,3,4\n";
  expect_warning(streets, R"("source" is not used; if the rows are edges)");
  expect_warning("from,to,cost,lat,lon\nA,B,7,50,4\n", "--input-format edges");
  EXPECT_EQ(digest(streets, {.input_format = "edges"}), "A B | 7 | 7");
  EXPECT_EQ(warnings_of(streets, {.input_format = "edges"}), "");
  EXPECT_EQ(warnings_of(streets, {.input_format = "segments"}), "");
}

TEST(Doubts, NameAColumnThatWouldChangeTheProblem) {
  expect_warning("from,to,cost,one_way\nA,B,7,yes\n", R"("one_way" is not used)");
  expect_warning("x1,y1,z1,x2,y2,z2\n0,0,0,1,1,9\n", "strokes lie in the plane");
  expect_warning("x,y,x2,y2\n0,0,1,1\n", "if the rows are strokes");
  expect_warning("x1,y1,x2\n0,0,1\n", "if the rows are strokes");
  EXPECT_EQ(warnings_of("x,y,x2,y2\n0,0,1,1\n", {.columns = {"x", "y"}}), "");
  expect_warning("x,y,time_window\n0,0,8:00-8:30\n", "split it");
  expect_warning(R"([{"x": 0, "y": 0, "window": [1, 2]}])", "split it");
  expect_warning(R"({"points": [[0, 0], [1, 1]], "ends": [0, 1]})", "give --start and --end");
}

TEST(Doubts, OfMatrices) {
  const std::string triangle = ",A,B,C\nA,0,5,9\nB,,0,3\nC,,,0\n";
  expect_warning(triangle, "mirrors the other, even with --directed", {.directed = true});
  EXPECT_EQ(warnings_of(triangle), "");
  expect_warning(",A,B,Total\nA,0,5,5\nB,5,0,5\nTotal,5,5,10\n", R"(line 4, "Total", is read)");
  const std::string ring = "0,5,0,0,4\n5,0,3,0,0\n0,3,0,6,0\n0,0,6,0,2\n4,0,0,2,0\n";
  expect_warning(ring, "--no-edge 0");
  EXPECT_EQ(warnings_of(ring, {.no_edge = {0}}), "");
  EXPECT_EQ(warnings_of("0,0,3,3\n0,0,3,3\n3,3,0,0\n3,3,0,0\n"), "");
}

TEST(Doubts, ThreeNamedColumnsAreEdgesOnlyIfTheirNamesOrCellsSaySo) {
  const ReadOptions sizes{.columns = {"width", "height", "length"}};
  const std::string boxes = "width,height,length\n1,2,2\n2,4,4\n";
  EXPECT_EQ(digest(boxes, sizes), "1 2 | 3 | 3");
  expect_warning(boxes, "--input-format edges", sizes);
  EXPECT_EQ(
      digest(R"([{"width":1,"height":2,"length":2}, {"width":2,"height":4,"length":4}])", sizes),
      "1 2 | 3 | 3");
  EXPECT_EQ(digest("node1,node2,km\n4,5,7\n", {.columns = {"node1", "node2", "km"}}),
            "4 5 | 7 | 7");
  EXPECT_EQ(digest("a,b,c\nUlm,Bonn,7\n", {.columns = {"a", "b", "c"}}), "Ulm Bonn | 7 | 7");
}

TEST(Doubts, AWidthAndALengthAreOnEarthOnlyIfTheyCanBeDegrees) {
  const ReadOptions german{.columns = {"Länge", "Breite"}};
  EXPECT_EQ(digest("name,Länge,Breite\nA,0,60\nB,1,60\n", german), kTwoPlaces);
  const std::string boards = "name,Länge,Breite\nA,10,80\nB,40,120\n";
  EXPECT_EQ(digest(boards, german), "A B | 50 | 50");
  expect_warning(boards, "line 3 cannot be in degrees", german);
  expect_refusal("a_lat,a_lon\n120,40\n", "the latitude 120", {.columns = {"a_lat", "a_lon"}});
}

}  // namespace
}  // namespace icosian
