#include <gtest/gtest.h>
#include <zlib.h>

#include "reading.hpp"

namespace icosian {
namespace {

std::string gzipped(std::string text) {
  z_stream stream{};
  deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

/// Of text in Latin-1.
std::string utf16(std::string_view text) {
  std::string wide = "\xFF\xFE";
  for (const char c : text) wide.append({c, '\0'});
  return wide;
}

TEST(Read, PointsHoweverTheyAreSaved) {
  expect_all(
      {"name,x,y\nA,0,0\nÉ,1.5,2\nC,0,4\n", "\xEF\xBB\xBFNAME,X,Y\r\nA,0,0\r\nÉ,1.5,2\r\nC,0,4",
       "name;x;y\rA;0;0\r\xC9;1,5;2\rC;0;4\r",
       utf16("name\tx\ty\nA\t0\t0\n\xC9\t1.5\t2\nC\t0\t4\n"),
       gzipped("name,x,y\nA,0,0\nÉ,1.5,2\nC,0,4\n"),
       ("Stops of May,,,\n,,,\nY (mm),note,Name,X (mm)\n0,\"a, "
        "\"\"b\"\"\nc\",A,0\n\n2,,É,1.5\n4,,C,0\n"),
       "name,x,y\nA,0,0\nÉ,\"1,5\",2\nC,0,4\n", "A 0 0\nÉ  1.5e0\t2\nC 0 +4\n",
       R"([{"name":"A","x":0,"y":0},{"y":2,"x":1.5,"name":"\u00c9"},{"name":"C","x":"0","y":4}])",
       R"({"points": [[0,0],[1.5,2],[0,4]], "labels": ["A","É","C"]})"},
      "A É C | 2.5 4 | 2.5 4");
  expect_all({"0,0\n1.5,2\n0,4\n", "1 0 0\n2 1.5 2\n3 0 4\n", "3\n0 0\n1.5 2\n0 4\n",
              "[[0,0],[1.5,2],[0,4]]", "x,y,z\n0,0,0\n0,1.5,2\n0,0,4\n"},
             "1 2 3 | 2.5 4 | 2.5 4");
  expect_all({"name,east,north\nA,0,0\nB,3,4\n"}, "A B | 5 | 5", {.columns = {"East", "north"}});
}

TEST(Read, PlacesOnEarthAcrossTheDateLine) {
  expect_all(
      {"name,lat,lon\nA,60,179.5\nB,60,-179.5\n",
       "Longitude;Latitude;Name\n179,5;60;A\n180,5;60;B\n",
       R"([{"name":"A","lat":60,"lng":179.5},{"name":"B","lat":60,"lng":-179.5}])",
       R"({"type":"FeatureCollection","features":[
                  {"type":"Feature","properties":{"Name":"A"},"geometry":{"type":"Point","coordinates":[179.5,60,12]}},
                  {"type":"Feature","id":"B","properties":null,"geometry":{"type":"MultiPoint","coordinates":[[-179.5,60]]}}]})",
       R"(<gpx><wpt lat="60" lon="179.5"><name>A</name></wpt><wpt lon="-179.5" lat="60"><name><![CDATA[B]]></name></wpt></gpx>)"},
      "A B | 55.6 | 55.6");
}

TEST(Read, Matrices) {
  expect_all(
      {",A,B,C\nA,0,1,inf\nB,3,0,4\nC,5,6,0\n", "from\\to;A;B;C\nA;;1;NA\nB;3;;4\nC;5;6;\n",
       "A,B,C\n0,1,\n3,0,4\n5,6,0\n", ",C,A,B\nA,,0,1\nB,4,3,0\nC,0,5,6\n",
       R"({"durations":[[0,1,null],[3,0,4],[5,6,0]],"distances":[],"labels":["A","B","C"]})"},
      "A B C | 1 inf | 3 5");
  expect_all({"0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0\n", "0,,,\n1,0,,\n2,4,0,\n3,5,6,0\n",
              "0\n1 0\n2 4 0\n3 5 6 0\n", "0,1,2,3\n,0,4,5\n,,0,6\n,,,0\n",
              "0 1 2 3\n0 4 5\n0 6\n0\n", "[[0,1,2,3],[1,0,4,5],[2,4,0,6],[3,5,6,0]]",
              "DIMENSION: 4\nEDGE_WEIGHT_FORMAT: LOWER_COL\nEDGE_WEIGHT_SECTION\n1 2\n3 4 5 6\n"},
             "1 2 3 4 | 1 2 3 | 1 2 3");
  expect_all({",0,1,2\n0,0,7,8\n1,7,0,9\n2,8,9,0\n"}, "0 1 2 | 7 8 | 7 8");
}

TEST(Read, EdgesAndStrokes) {
  const std::string edges = "source,target,weight\nA,B,2\nB,C,3\nC,A,0\n";
  expect_all({edges, edges + "B,A,2\n"}, "A B C | 2 0 | 2 0");
  expect_all({edges}, "A B C | 2 inf | inf 0", {.directed = true});
  expect_all({"x1,y1,x2,y2\n0,0,1,0\n4,4,0,2\n", R"({"segments": [[0,0,1,0],[4,4,0,2]]})"},
             "1 2 | 5 | 2");
}

TEST(Read, DoubtNamesTheOptionThatSettlesIt) {
  const std::string thousands = "x,y\n\"1,500\",0\n0,0\n";
  expect_refusal(thousands, "--decimal-mark");
  expect_all({thousands}, "1 2 | 1500 | 1500", {.decimal_mark = "point"});
  expect_all({thousands}, "1 2 | 1.5 | 1.5", {.decimal_mark = "comma"});
  expect_refusal("x,y,lat,lon\n1,2,3,4\n", "--metric");
  expect_refusal("name,p,q\nA,0,0\nB,3,4\n", "--columns");
  expect_refusal("from,to,cost\nA,B,1\nB,A,2\n", "--directed");
  expect_refusal("A,B,3\nB,C,4\nC,A,5\n", "--input-format edges");
  expect_all({"A,B,3\nB,C,4\nC,A,5\n"}, "A B C | 3 5 | 3 5", {.input_format = "edges"});
  expect_refusal("[[0,1,3]]", "need an object", {.input_format = "edges"});
  expect_refusal("[[1,2,3,4]]", "--input-format segments");
  expect_refusal("1 5 5 5\n2 7 7 7\n3 1 1 1\n4 9 9 9\n", "--input-format");
}

TEST(Read, BadInputNamesTheLineAndTheCause) {
  expect_refusal("x,y\n1,2\n\n3,\n", "line 4: y is missing");
  expect_refusal("x,y\n1,2\nnan,4\n", "line 3: x \"nan\" is NaN");
  expect_refusal("name,x,y\nA, B,1,2\n", "line 2: 4 cells");
  expect_refusal("name,x,y\n\"A,1,2\nB,3,4\n", "line 2: a quote is not closed");
  expect_refusal("1,2\nx,y\n3,4\n", "line 1: a row of data above the header");
  expect_refusal("lat,lon\n1,2\n120,45\n", "line 3: the latitude 120");
  expect_refusal(",B,A,X\nA,1,0,2\nB,0,1,3\nC,3,2,0\n", "line 4: no column has this row's label");
  expect_refusal("[[1,2],\n[3]]", "line 2: \"[3]\" has 1 coordinate");
  expect_refusal("// stops\n[[1,2]]", "line 1: not valid JSON");
  expect_refusal("[[1,2],\n[3,4]", "line 2: the JSON is cut short");
  expect_refusal("{\"matrix\":\n[[0,Infinity],[1,0]]}", "write null");
  expect_refusal(R"({"format": 3, "points": [[1,2]]})", "later release");
  expect_refusal(R"({"type":"Feature","geometry":null})", "has no geometry");
  expect_refusal("<gpx>\n<wpt lat='1'/></gpx>", "line 2: the point has no lon");
  expect_refusal("<?xml version='1.0'?><svg/>", "not GPX or KML");
  expect_refusal("DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n",
                 "DIMENSION is 3, but NODE_COORD_SECTION has 1");
  expect_refusal("TYPE: CVRP\nDIMENSION: 3\n", "\"CVRP\" is another problem");
  expect_refusal(gzipped("x,y\n1,2\n").substr(0, 15), "cut short");
  expect_refusal(gzipped("x,y\n1,2\n") + "junk", "other data follows");
  expect_refusal("PK\x03\x04", "damaged or cut short");
}

TEST(Read, WarnsOfWhatMayNotBeMeant) {
  const auto warning = [](const std::string& text) {
    const Problem problem = parse(text);
    return problem.warnings().empty() ? "" : problem.warnings()[0];
  };
  EXPECT_EQ(warning("name,x,y\nA,1,2\nB,3,4\nTotal:,4,6\n"),
            "line 4, \"Total:\", is read as a node; delete it if it sums up the others");
  EXPECT_EQ(warning(R"({"points": [[1,2]], "start": 0})"),
            R"("start" is not read from the file; give --start)");
  EXPECT_NE(warning("<?xml version='1.0' encoding='ISO-8859-2'?><gpx><wpt lat='1' "
                    "lon='2'><name>\xA3</name></wpt></gpx>")
                .find("iso-8859-2"),
            std::string::npos);
  const std::string edges = "from,to\nA,Café\nA,B\nCafé,B\n";
  EXPECT_EQ(warning(edges), "");
  for (const char* twin : {"CAFé.", "cafe\xCC\x81"}) {
    EXPECT_NE(warning(edges + "B," + twin).find("are two nodes"), std::string::npos) << twin;
  }
}

TEST(Read, GeojsonMayHaveAnyPropertiesAndForeignMembers) {
  const Problem problem =
      parse(R"({"type": "Feature", "Type": "shop", "id": 7, "properties": {"name": {"en": "A"}},
      "geometry": {"type": "Point", "coordinates": [1, 2]}})");
  EXPECT_EQ(problem.label(0), "7");
}

TEST(Read, NestingHasALimit) {
  expect_refusal(std::string(100'000, '['), "limit of 64 levels");
  std::string xml = "<wpt lat='1' lon='2'/>";
  for (int level = 0; level < 70; ++level) xml.insert(0, "<a>").append("</a>");
  expect_refusal("<gpx>" + xml + "</gpx>", "limit of 64 levels");
}

}  // namespace
}  // namespace icosian
