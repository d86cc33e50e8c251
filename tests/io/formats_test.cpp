// TSPLIB's extensions, JSON, maps and data sets.
#include <gtest/gtest.h>

#include <array>
#include <filesystem>
#include <random>

#include "io/tsplib/tour_file.hpp"
#include "io/workbook/archive.hpp"
#include "reading.hpp"
#include "support/scratch.hpp"

namespace icosian {
namespace {

std::string tsplib_pair(const std::string& keywords, const std::string& second = "0.3 0.4123") {
  return keywords + "\nNODE_COORD_SECTION\n1 0 0\n2 " + second + "\n";
}

TEST(Tsplib, ScaleComesBeforeRounding) {
  expect_all({tsplib_pair("EDGE_WEIGHT_TYPE: EXACT_2D"),
              "EDGE_WEIGHT_TYPE: EXACT_3D\nNODE_COORD_SECTION\n1 0 0 0\n2 0 0.3 0.4123\n",
              tsplib_pair("EDGE_WEIGHT_TYPE: EUC_2D\nSCALE: 1000")},
             "1 2 | 510 | 510");
  expect_all({tsplib_pair("EDGE_WEIGHT_TYPE: FLOOR_2D\nSCALE: 100"),
              "DIMENSION: 2\nSCALE: 100\nEDGE_WEIGHT_SECTION\n0 0.496 0.504 0\n"},
             "1 2 | 50 | 50");
  expect_all({tsplib_pair("EDGE_WEIGHT_TYPE: EXACT_2D\nSCALE: 7")}, "1 2 | 0.51 | 0.51",
             {.metric = "euclidean"});
  expect_refusal(tsplib_pair("EDGE_WEIGHT_TYPE: EUC_2D\nSCALE: 0"), "line 2: SCALE");
  expect_refusal(tsplib_pair("EDGE_WEIGHT_TYPE: EUC_2D\nSCALE: 1e30"), "too far apart");
}

TEST(Tsplib, ScaleAndDirectionSurviveConverting) {
  const Problem problem = parse(tsplib_pair("TYPE: ATSP\nEDGE_WEIGHT_TYPE: EXACT_2D\nSCALE: 10"));
  for (const char* extension : {".atsp", ".json"}) {
    const testing::Scratch scratch;
    const std::string path = scratch.path() + extension;
    write(path, problem);
    const Problem again = read(path);
    std::filesystem::remove(path);
    EXPECT_TRUE(again.directed()) << extension;
    EXPECT_EQ(again.cost(0, 1), 5) << extension;
  }
}

TEST(Tsplib, DirectedAndScaledPointsAreSolvedAsTheirMatrixIs) {
  std::mt19937 random(1);
  for (int round = 0; round < 12; ++round) {
    const int size = 5 + 3 * round;
    std::string text = round % 2 == 0 ? "TYPE: ATSP\n" : "TYPE: TSP\n";
    text += std::array{"EDGE_WEIGHT_TYPE: EXACT_2D\n", "EDGE_WEIGHT_TYPE: ATT\nSCALE: 30\n",
                       "EDGE_WEIGHT_TYPE: GEO\nSCALE: 0.5\n"}[round % 3];
    text += "NODE_COORD_SECTION\n";
    for (int id = 1; id <= size; ++id) {
      text += std::to_string(id) + ' ' + std::to_string(random() % 80) + ".25 " +
              std::to_string(random() % 80) + '\n';
    }
    const Problem points = parse(text + "FIXED_EDGES_SECTION\n1 2\n4 3\n-1\n");
    std::vector<Link> links;
    for (int i = 0; i < size * size; ++i)
      links.push_back({i / size, i % size, points.cost(i / size, i % size)});
    const Solution expected = solve(Problem::from_edges(size, links, round % 2 == 0),
                                    {.threads = 1, .fix = {{0, 1}, {3, 2}}});
    const Solution found = solve(points, {.threads = 1});
    EXPECT_EQ(found.status, Status::kOptimal) << text;
    EXPECT_EQ(found.length, expected.length) << text;
  }
}

TEST(Tsplib, PlacesOutOfRangeAreDoubted) {
  expect_warning(tsplib_pair("EDGE_WEIGHT_TYPE: GEO", "120 50"), "point 2 is out of range");
  expect_warning(tsplib_pair("EDGE_WEIGHT_TYPE: GEO", "48.85 2.35"), "minutes");
  EXPECT_EQ(warnings_of(tsplib_pair("EDGE_WEIGHT_TYPE: GEO", "48.51 2.21")), "");
}

TEST(Json, PointsWhereverTheyAre) {
  expect_all(
      {"{\"name\":\"A\",\"lat\":60,\"lon\":10}\n\n{\"name\":\"B\",\"lat\":60,\"lon\":11}\n",
       R"([{"name":"A","geometry":{"location":{"lat":60,"lng":10}}},{"name":"B","geometry":{"location":{"lng":11,"lat":60}}}])",
       R"([{"name":"A","location":[10.5,60]},{"name":"B","location":[11.5,60]}])",
       R"([{"name":"A","lat":"60°N","lon":"10°E"},{"name":"B","lat":"60\u00b0N","lon":11}])",
       R"({"status":"done","data":{"stops":[{"id":"A","lat":60,"lon":10},{"id":"B","lat":60,"lon":11}]}})",
       R"({"A":{"lat":60,"lon":10},"B":{"lat":60,"lon":11}})",
       (R"({"type":"Feature","id":"A","geometry":{"type":"Point","coordinates":[10,60]}})"
        "\n"
        R"({"type":"Feature","id":"B","geometry":{"type":"Point","coordinates":[11,60]}})")},
      kTwoPlaces);
  expect_all({R"({"A":[0,0],"B":[3,4]})"}, "A B | 5 | 5");
  expect_all({R"([{"x":0,"y":0,"at":{"town":"A"}},{"x":3,"y":4,"at":{"town":"B"}}])"},
             "A B | 5 | 5", {.label = "at.town"});
  expect_refusal("{\"x\":1,\"y\":2}\n{\"x\":1}\n", "line 2: \"y\" is missing");
  expect_refusal("[1,2]\n[3,4]\n[5,\n", "line 3");
  expect_refusal(R"({"x":[1,2],"y":[3,4]})", "has no points");
  expect_refusal(R"({"a":[{"x":1,"y":2}],"b":[{"x":1,"y":2}]})", "both \"a\" and \"b\"");
  expect_warning(R"({"home":{"x":0,"y":0},"jobs":[{"x":1,"y":2}]})", "\"home\" is not among");
}

TEST(Json, RepliesOfRoutingEngines) {
  const std::initializer_list<std::string> replies = {
      R"({"code":"Ok","durations":[[0,7],[null,0]],"distances":[[0,90],[null,0]]})",
      R"({"distance_matrix":[[0,90],[null,0]],"time_matrix":[[0,7],[null,0]],"depot":0})",
      R"({"sources_to_targets":{"durations":[[0,7],[null,0]],"distances":[[0,90],[null,0]]}})",
      R"({"sources_to_targets":[[{"time":0,"distance":0},{"time":7,"distance":90}],
          [{"time":null,"distance":null},{"time":0,"distance":0}]]})",
      R"({"status":"OK","rows":[
          {"elements":[{"status":"OK","duration":{"value":0},"distance":{"value":0}},
                       {"status":"OK","duration":{"value":7},"distance":{"value":90}}]},
          {"elements":[{"status":"ZERO_RESULTS"},
                       {"status":"OK","duration":{"value":0},"distance":{"value":0}}]}]})",
      R"([{"originIndex":1,"status":{},"condition":"ROUTE_NOT_FOUND"},
          {"destinationIndex":1,"duration":"7s","distanceMeters":90,"condition":"ROUTE_EXISTS"},
          {"originIndex":1,"destinationIndex":1,"duration":"0s","condition":"ROUTE_EXISTS"},
          {"duration":"0s","condition":"ROUTE_EXISTS"}])"};
  expect_all(replies, "1 2 | 7 | inf");
  expect_all(replies, "1 2 | 90 | inf", {.cost = "distance"});
  const std::string times = R"({"times":[[0,7],[8,0]],"distances":[[0,90],[80,0]]})";
  expect_all({times}, "1 2 | 90 | 80");
  expect_warning(times, "--cost duration");
  expect_all({times}, "1 2 | 7 | 8", {.cost = "duration"});
  for (const std::string& reply : replies) expect_refusal(reply, "no \"toll\"", {.cost = "toll"});
  expect_refusal(R"([{"originIndex":1,"duration":"7s"},{"duration":"0s"}])",
                 "do not make a square");
  expect_refusal(R"({"rows":[{"elements":[{"status":"NOT_FOUND"}]}]})", "NOT_FOUND");
}

TEST(Json, AnErrorReplyGivesTheEnginesMessage) {
  for (
      const char* reply :
      {R"({"code":"InvalidQuery","message":"Try later"})",
       R"({"status":"REQUEST_DENIED","error_message":"Try later","rows":[],"origin_addresses":[]})",
       R"({"error":{"code":403,"message":"Try later","status":"PERMISSION_DENIED"}})",
       R"([{"error":{"code":400,"message":"Try later"}}])",
       R"([{"originIndex":0,"status":{"code":4,"message":"Try later"}}])",
       R"({"error_code":171,"error":"Try later","status_code":400,"status":"Bad Request"})"}) {
    expect_refusal(reply, "routing engine");
    expect_refusal(reply, "Try later");
  }
}

TEST(Maps, AProjectedCrsIsAPlane) {
  const auto with_crs = [](const std::string& name, const std::string& positions) {
    return R"({"type":"MultiPoint","crs":{"type":"name","properties":{"name":")" + name +
           R"("}},"coordinates":)" + positions + '}';
  };
  expect_all({with_crs("urn:ogc:def:crs:EPSG::27700", "[[10,60],[13,64]]"),
              with_crs("EPSG:4647", "[[32500000,5600000],[32500003,5600004]]")},
             "1 2 | 5 | 5");
  for (const char* name : {"urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4326", "EPSG:4258", "EPSG:7844"})
    expect_all({with_crs(name, "[[10,60],[11,60]]")}, "1 2 | 55.6 | 55.6");
}

TEST(Maps, GpxSaysWhatItTook) {
  const std::string waypoint = "<gpx><wpt lat='1' lon='2'/>";
  expect_warning(waypoint + "<rte><rtept lat='3' lon='4'/></rte></gpx>", "the 1 waypoint, and not");
  const Problem same = parse(waypoint + "<rte><rtept lat='1' lon='2'/></rte></gpx>");
  EXPECT_TRUE(same.description().ends_with("waypoints and not its route"));
  EXPECT_TRUE(same.warnings().empty());
}

TEST(Maps, KmlAndKmz) {
  const std::string kml = R"(<?xml version="1.0"?><!-- <gpx> --><k:kml xmlns:k="k"><k:Document>
    <k:Folder><k:Placemark><k:name>A</k:name><k:Point><k:coordinates> 10,60,5
    </k:coordinates></k:Point></k:Placemark></k:Folder>
    <k:Placemark><k:name>Road</k:name><k:LineString/></k:Placemark>
    <k:Placemark><k:name><![CDATA[B]]></k:name>
    <k:ExtendedData><k:Data name="Town"><k:value>Quay</k:value></k:Data></k:ExtendedData>
    <k:MultiGeometry><k:Point><k:coordinates>11, 60</k:coordinates></k:Point></k:MultiGeometry>
    </k:Placemark></k:Document></k:kml>)";
  expect_all({kml, io::zipped(std::array<io::ZipMember, 2>{{{"icon.png", "x"}, {"Map.KML", kml}}})},
             kTwoPlaces);
  expect_warning(kml, "not the line or area");
  EXPECT_EQ(parse(kml, {.label = "town"}).label(1), "Quay");
  expect_refusal("<kml>\n<Placemark><address>Quay</address></Placemark></kml>",
                 "line 2: the placemark");
  expect_refusal("<kml><NetworkLink/></kml>", "NetworkLink");
}

TEST(Instances, OneALine) {
  const std::string marked = "0 0 3 0 3 4 output 1 2 3 1\n\n0 0 0 1 1 0 1 1 output 1 2 4 3 1\n";
  const std::vector<Problem> both = parse_all(marked, {}, "set.txt");
  ASSERT_EQ(both.size(), 2);
  EXPECT_EQ(both[0].cost(0, 2), 5);
  EXPECT_EQ(both[1].size(), 4);
  EXPECT_EQ(both[1].name(), "set:3");
  EXPECT_TRUE(both[1].description().ends_with("length 4"));
  expect_refusal(marked, "the file has 2");
  expect_refusal("0 0 3 0 output 1 2\n0 0 3 output 1\n", "line 2: 3 numbers");
  expect_warning("0 0 3 0 3 4 output 1 2 2 1\n", "not a tour");
  const std::string line = "0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8\n";
  std::string lines;
  for (std::size_t count = 1; count <= 12; ++count) {
    lines += line;
    if (count == 7 || count == 9) continue;
    EXPECT_EQ(parse_all(lines).size(), count == 8 ? 1 : count);
    EXPECT_EQ(parse_all(lines, {.input_format = "instances"}).size(), count);
  }
}

TEST(Answers, MayBeLongerThanAnyOneCost) {
  const io::Source answer(R"({"tour": [0, 1], "length": 1.2e100})", "answer");
  const io::ClaimedTour tour = io::read_claimed_tour(answer, parse("x,y\n0,0\n0,6e99\n"));
  EXPECT_EQ(tour.length, Length(1.2e100));
}

}  // namespace
}  // namespace icosian
