// Tables as people save them.
#include <fmt/core.h>

#include "nodes/import/csv.hpp"
#include "tests/import/support.hpp"

namespace planeflow::test {
namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

/// The columns, and after a '!' each warning.
std::string reading_of(std::string_view bytes) {
  const io::CsvTable read = io::read_table(bytes, "t.csv");
  std::string text = spelled(read.table);
  for (const std::string& warning : read.warnings) text += " ! " + warning;
  return text;
}

void check_readings(const Cases& cases) {
  for (const auto& [bytes, reading] : cases) {
    CAPTURE(bytes);
    CHECK(reading_of(bytes) == reading);
  }
}

TEST_CASE("a table is the same however it was saved") {
  const std::string bytes = GENERATE(
      as<std::string>(), "town,rain\nKöln,1.5\nEly,2000\n", "town;rain\r\nKöln;1,5\r\nEly;2.000",
      "town\train\rK\xf6ln\t1,5\rEly\t2 000\r", "\ufeffsep=;\n\"town\";\"rain\"\n\"Köln\";\"1,5\"\n\"Ely\";\"2000\"\n",
      "town | rain\nKöln | 1.5\nEly | 2e3\n", "town, rain\nKöln, 1.5\nEly, \"2,000\"\n",
      "Rain by town\ntown,rain\nKöln,1.5\nEly,2000\n", "Rain, by town\ntown,rain\nKöln,1.5\nEly,2000\n",
      "Rain, by town\ntown;rain\nKöln;1,5\nEly;2000,0\nSource: A, B\n",
      "Rain;;\n2024;;\n;;\ntown;rain;\nKöln;1,5;\n;;\nEly;2000;\n;;\nAll figures are rough;;\n* or so;;\n",
      "Year,2024\n\ntown,rain\nKöln,1.5\nEly,2000\n", ",Rain,\n,town,rain\n,Köln,1.5\n,Ely,2000\n",
      "# made by hand, \"today\ntown,rain\nKöln,1.5\n# checked\n#again\nEly,2000\n",
      "# town,rain\nKöln,1.5\nEly,2000\n",
      "town,rain\nKöln,1.5\n\ufefftown,rain\nEly,2000\n\nSource: the office, 2020\n",
      "town,rain\r\r\nKöln,1.5\r\r\nEly,2000\r\r\n");
  CAPTURE(bytes);
  CHECK(reading_of(bytes) == "town: 'Köln' 'Ely'; rain: 1.5 2000");
}

TEST_CASE("a cell is a number, a text or null by what it and its column hold") {
  check_readings({{"a,b,c\n01,,NA\n10,NA,x\n0,0.50,\n", "a: '01' '10' '0'; b: _ _ 0.5; c: 'NA' 'x' _"},
                  {"a,b\n\"x \"\"y\"\",\nz\",1\n=\"007\",#N/A\n", "a: 'x \"y\",\nz' '007'; b: 1 _"},
                  {"a;b\n1.234;0,5\n", "a: 1234; b: 0.5"},
                  {"a;b\n1.234;1,234\n2.5;7\n", "a: 1.234 2.5; b: 1234 7"},
                  {"a,b\n2024-01-05,5%\n1.2.3,\u22124\n", "a: '2024-01-05' '1.2.3'; b: '5%' -4"}});
  CHECK(io::read_table("a;b\n1,50;2", "").table.columns.at(0).cells.at(0) == io::Cell::of_number(1.5, "1,50"));
}

TEST_CASE("a row of units may have a dash for none") {
  CHECK_THAT(reading_of("town,people,rain\n,-,mm\nAyr,7,1.5\n"), mentions("people: 7; rain: 1.5") && mentions("units"));
}

TEST_CASE("a table may have any header, or none, and one column") {
  check_readings({{"1,2\n3,4\n", "column1: 1 3; column2: 2 4"},
                  {"# b a\n1.0e+00 2\n3  4\n", "b: 1 3; a: 2 4"},
                  {"name u v\nA 1 2\nB 3 4\n", "name: 'A' 'B'; u: 1 3; v: 2 4"},
                  {"land,2019,2020\nA,1,2\nB,3,4\n", "land: 'A' 'B'; 2019: 1 3; 2020: 2 4"},
                  {",v\n0,5\n1,6\n", "column1: 0 1; v: 5 6"},
                  {"a,,\"b\n(mm)\"\n1,2,3\n", "a: 1; column2: 2; b (mm): 3"},
                  {"Pairs\nen,de\nred,rot\nblue,\n", "en: 'red' 'blue'; de: 'rot' _"},
                  {"a,tags\nx,p;q\ny,r;s\n", "a: 'x' 'y'; tags: 'p;q' 'r;s'"},
                  {"Rain\n\nmm\n1,5\n2,25\n", "mm: 1.5 2.25"},
                  {"1\n2\n", "column1: 1 2"},
                  {"full name\nAda King\nBo, Jr\nCy\n", "full name: 'Ada King' 'Bo, Jr' 'Cy'"},
                  {"people\n1 200\n3 400\n", "people: 1200 3400"}});
}

TEST_CASE("a row that starts with '#' is kept unless it is a comment") {
  check_readings({{"ink\n#ff0000\n#123\n# greys\n#333333\n", "ink: '#ff0000' '#123' '#333333'"},
                  {"#f00,1\n#00f,2\n", "column1: '#f00' '#00f'; column2: 1 2"},
                  {"tag,n\n#art,1\n#7,2\n", "tag: '#art' '#7'; n: 1 2"},
                  {"a,b\n1,2\n#3,4\n# 5,6\n#N/A,7\n", "a: 1 _; b: 2 7"},
                  {"#,a\n1,x\n", "#: 1; a: 'x'"},
                  {"#id,name\np,q\nr,s\n", "id: 'p' 'r'; name: 'q' 's'"}});
}

TEST_CASE("what is guessed or skipped in a table is said") {
  const auto [bytes, start] = GENERATE(table<std::string, std::string>({
      {"a,a,a_2\n1,2,3\n", "a: 1; a_3: 2; a_2: 3 ! t.csv:1: more than one column"},
      {"a,b\nx,\"1,234\"\n", "a: 'x'; b: 1234 ! t.csv:2: '1,234' is taken for 1234, but could be 1.234"},
      {"x,1\ny,2\n", "column1: 'x' 'y'; column2: 1 2 ! t.csv:1: this row is taken for data"},
      {"a,b\n,mm\nx,1\n", "a: 'x'; b: 1 ! t.csv:2: this row is taken for the columns' units"},
      {"a,b\nx,1\nTotal,1\n", "a: 'x'; b: 1 ! t.csv:3: this row is taken for a summary"},
      {"a,b\nx,1\nEnd\n", "a: 'x'; b: 1 ! t.csv:3: this row is taken for a note"},
      {"a,b\nx,1\n# of cats,2\n", "a: 'x'; b: 1 ! t.csv:3: this line is taken for a comment"},
      {"a,b\n\xcc\xe8\xf0,1\n", "a: 'Ìèð'; b: 1 ! t.csv:2: this file is not Unicode"},
      {"a,b\n", "a:; b: ! t.csv:1: the table has a header, but no rows"},
      {"", " ! t.csv:1: the file is empty"},
  }));
  CHECK(reading_of(bytes).substr(0, start.size()) == start);
}

TEST_CASE("a broken table is refused, with the line") {
  CHECK_THROWS_WITH(reading_of("a,b\nx,1\ny,2,5\n"), mentions("t.csv:3: this row has 3 cells"));
  CHECK_THROWS_WITH(reading_of("a,b\n1,\"x\n2,y\n"), mentions("t.csv:2: a quote is never closed"));
  CHECK_THROWS_WITH(reading_of("{\"a\": 1}"), mentions("not a table"));
}

TEST_CASE("points keep their other columns, their rows with '#' and a header in a comment") {
  const auto [bytes, others] = GENERATE(table<std::string, std::string>({
      {"ink;x;y;w\n#aa0000;5;6,5;1.000\n#N/A;7;8;\n", "ink: '#aa0000' '#N/A'; w: 1000 _"},
      {"n,x,y\n#1,5,6.5\n#2,7,8\n", "n: '#1' '#2'"},
      {"x,y\n5,6.5\n#1,2\n# 3,4\n#to do, later\n7,8\n", ""},
      {"# y,x\n6.5,5\n8,7\n", ""},
      {"# y,x\n# in mm\n6.5 5\n8 7\n", ""},
      {"#z y x\n1,6.5,5\n2,8,7\n", "z: 1 2"},
      {"a,5,6.5\nb,7,8\n", "column1: 'a' 'b'"},
  }));
  CAPTURE(bytes);
  const io::CsvPoints read = io::read_csv_points(bytes, "p.csv");
  CHECK(read.points == std::vector<geometry::Point>{{5, 6.5}, {7, 8}});
  CHECK(spelled(read.others) == others);
  CHECK(read.others.rows == 2);
  CHECK(read.warnings.empty());
  CHECK_THROWS_WITH(io::read_csv_points("x,y\n#N/A,#N/A\n", "p.csv"), mentions("p.csv:2: x is '#N/A'"));
}

}  // namespace
}  // namespace planeflow::test
