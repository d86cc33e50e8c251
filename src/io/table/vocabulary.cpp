#include "io/table/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/unicode.hpp"
#include "core/words.hpp"

namespace icosian::io {
namespace {

/// As `folded_name` gives them.
struct Vocabulary {
  std::string_view words;
  /// Of scripts that put no spaces between words, and so found anywhere in a name.
  std::string_view fragments{};
};

/// In the order of `Meaning`.
constexpr std::array<Vocabulary, 14> kVocabulary = {{
    {"lat lats latitude latitudes latitud latitudine lattitude breitengrad breite breedtegraad "
     "breddgrad breddegrad leveysaste szerokosc sirka szelesseg enlem lintang viđo широта ширина "
     "πλατοσ العرض عرض רוחב अक्षांश অক্ষাংশ",
     "纬度 緯度 위도 ละติจูด"},
    {"lon lons lng long longitude longitudes longitud longitudine longtitude langengrad "
     "laengengrad "
     "lange laenge lengtegraad langdgrad længdegrad lengdegrad pituusaste długosc dlugosc delka "
     "hosszusag boylam bujur kinhđo долгота довгота μηκοσ الطول طول אורך देशांतर देशान्तर দ্রাঘিমাংশ",
     "经度 經度 経度 경도 ลองจิจูด"},
    {"north northing nord norte noord hochwert nordwert север", "北坐标"},
    {"east easting ost est este leste oost rechtswert ostwert восток", "东坐标"},
    {"x"},
    {"y"},
    {"z up"},
    {"coordinates coordinate coords coord position pos location point gps geo geolocation geopoint "
     "geocode latlon latlng latlong lonlat lnglat longlat xy xyz wkt geometry geom koordinaten "
     "coordonnees coordenadas coordinaten koordinater координаты",
     "坐标 座標 经纬度 좌표"},
    {"from source src origin start tail von origen origem origine partenza desde откуда", "起点"},
    {"to target dst dest destination end head nach destino destinazione arrivo hasta куда", "终点"},
    {"cost costs weight price kosten costo coste custo cout стоимость", "成本"},
    {"distance distances dist length km miles meters metres entfernung distanz distancia distanza "
     "afstand расстояние",
     "距离 距離 거리"},
    {"duration durations time times minutes seconds hours dauer zeit fahrzeit duree duracion "
     "duracao durata tiempo tempo время",
     "时间 時間 시간"},
    {"name label nombre nom nome naam namn navn nimi nazwa nazev nev ad adı isim nama ten "
     "bezeichnung название наименование имя назва ονομα اسم الاسم نام שם नाम নাম designator",
     "名称 名稱 名前 名字 地名 이름 명칭 ชื่อ"},
}};

bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }

/// The part of `word` that has this meaning. Empty if there is none.
std::string_view match(std::string_view word, Meaning meaning) {
  const Vocabulary& vocabulary = kVocabulary[static_cast<std::size_t>(meaning)];
  if (listed(vocabulary.words, word)) return word;
  std::string_view list = vocabulary.fragments;
  for (auto fragment = take_word(list); !fragment.empty(); fragment = take_word(list)) {
    if (const std::size_t at = word.find(fragment); at != std::string_view::npos)
      return word.substr(at, fragment.size());
  }
  return {};
}

}  // namespace

bool listed(std::string_view list, std::string_view word) {
  for (std::size_t at = list.find(word); !word.empty() && at != std::string_view::npos;
       at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

bool is_filler(std::string_view word) {
  return listed(
      "coord coords coordinate coordinates pos position point center centre mid location loc stop "
      "node gps wgs84 decimal deg degrees dd mm cm m km mi px s sec min",
      word);
}

ColumnName::ColumnName(std::string_view name) : words_(1) {
  // A cell of data may be tried as a name, and can be any length.
  constexpr std::size_t kLongestName = 200;
  if (name.size() > kLongestName) return;
  std::string spaced;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const char before = i == 0 ? ' ' : name[i - 1];
    const bool hump = is_capital(name[i]) && is_letter(before) && !is_capital(before);
    if (hump || is_digit(name[i]) != is_digit(before)) spaced += ' ';
    // An axis may stand right before a word of another script, as in `X坐标`.
    if (i == 1 && listed("x y z X Y Z", name.substr(0, 1)) && (name[i] & 0xE0) == 0xE0)
      spaced += ' ';
    spaced += name[i];
  }
  const std::string folded = folded_name(spaced);
  for (const char c : folded.substr(0, folded.find_first_of("(["))) {
    if (is_letter(c) || is_digit(c) || (c & 0x80) != 0) {
      words_.back() += c;
    } else if (!words_.back().empty()) {
      words_.emplace_back();
    }
  }
  // Vietnamese writes a word as its syllables.
  if (words_.size() > 1 && words_[1] == "đo") words_[0] += std::exchange(words_[1], "");
}

std::optional<std::size_t> ColumnName::position_of(Meaning meaning) const {
  for (std::size_t i = 0; i < words_.size(); ++i) {
    if (!match(words_[i], meaning).empty()) return i;
  }
  return std::nullopt;
}

bool ColumnName::may_be_a_width() const {
  return std::ranges::any_of(words_, [](const std::string& word) {
    return listed("breite szerokosc sirka szelesseg ширина πλατοσ العرض عرض רוחב", word);
  });
}

std::optional<std::string> ColumnName::qualifier(Meaning meaning) const {
  const std::optional<std::size_t> position = position_of(meaning);
  if (!position) return std::nullopt;
  std::string rest;
  for (std::size_t i = 0; i < words_.size(); ++i) {
    const std::string& word = words_[i];
    const std::string_view part = match(word, meaning);
    if (!part.empty()) {
      rest += std::string(word).erase(part.data() - word.data(), part.size());
    } else if (!is_filler(word)) {
      rest += word;
    }
  }
  return rest;
}

}  // namespace icosian::io
