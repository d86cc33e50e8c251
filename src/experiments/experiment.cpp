#include "experiments/experiment.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <set>

#include "experiments/files.hpp"
#include "experiments/instances.hpp"
#include "experiments/published.hpp"
#include "experiments/toml_fields.hpp"
#include "icosian/solve.hpp"
#include "runtime/os/paths.hpp"
#include "runtime/os/process.hpp"

namespace icosian::experiments {
namespace {

/// Version 2 only adds keys to version 1.
constexpr std::int64_t kExperimentFormat = 2;
constexpr std::int64_t kMostSeeds = 100'000;
constexpr std::int64_t kLargestInt = std::numeric_limits<int>::max();

std::vector<std::uint64_t> first_seeds(std::int64_t count) {
  std::vector<std::uint64_t> seeds(count);
  std::iota(seeds.begin(), seeds.end(), 1);
  return seeds;
}

/// A count, which stands for 1 to that number, or a list.
std::vector<std::uint64_t> read_seeds(const Field& field) {
  if (!field) return {1};
  if (!field.node().is_array()) return first_seeds(field.integer(1, kMostSeeds));
  std::set<std::uint64_t> seeds;
  for (const Field& item : field.items()) {
    if (!seeds.insert(item.integer(0, kLargestInt)).second) item.fail("a seed is given twice");
  }
  return {seeds.begin(), seeds.end()};
}

Measure read_measure(const Field& field) {
  const std::string name = field.text_or("length");
  field.expect(name == "length" || name == "proof", R"("length" or "proof")");
  return name == "proof" ? Measure::kProof : Measure::kLength;
}

/// TOML reads the key `cuts.pool` as a table `cuts` that holds `pool`, unless it is quoted.
void read_settings(const toml::table& table, const std::string& prefix,
                   std::map<std::string, std::string>& settings) {
  for (const auto& [key, value] : table) {
    const std::string name = prefix + std::string(key.str());
    const Field field(table, key.str());
    if (value.is_table() && !field.table().empty()) {
      read_settings(field.table(), name + '.', settings);
    } else if (!settings.emplace(name, field.scalar()).second) {
      field.fail(fmt::format("'{}' is set twice", name));
    }
  }
}

std::vector<InstanceEntry> generated_entries(const Field& field) {
  const toml::table& table = field.table();
  allow_keys(table, {"generate", "nodes", "seeds"});
  std::vector<InstanceEntry> entries;
  for (const Field& nodes : Field(table, "nodes").items()) {
    for (const std::uint64_t seed : read_seeds({table, "seeds"})) {
      const Recipe recipe{Field(table, "generate").text(), nodes.integer(1, kLargestInt), seed};
      entries.push_back(field.blame([&] { return generated_entry(recipe); }));
    }
  }
  return entries;
}

toml::table parse_file(const std::string& path) {
  toml::table file;
  try {
    file = toml::parse(contents_of(path), path);
  } catch (const toml::parse_error& error) {
    reject(error.source(), error.description());
  }
  const Field format(file, "format");
  if (format && format.integer(1, kLargestInt) > kExperimentFormat) {
    format.fail("this format is of a later version of icosian");
  }
  return file;
}

class ExperimentReader {
 public:
  ExperimentReader(const std::string& path, const Overrides& overrides)
      : path_(path), folder_(os::parent_of(path)), overrides_(overrides), file_(parse_file(path)) {
    allow_keys(file_, {"format", "title", "description", "measure", "methods", "instances", "nodes",
                       "seeds", "time-limit", "work-limit", "threads", "quick", "groups", "epochs",
                       "published"});
    const Field quick(file_, "quick");
    if (quick)
      allow_keys(quick.table(), {"instances", "nodes", "seeds", "time-limit", "work-limit"});
    if (overrides.quick) quick_ = &quick.table();
  }

  Campaign campaign() {
    campaign_.title = field("title").text_or(file_stem(path_));
    campaign_.description = field("description").text_or("");
    campaign_.measure = read_measure(field("measure"));
    campaign_.seeds = read_seeds(field("seeds"));
    if (overrides_.seeds) {
      if (*overrides_.seeds < 1 || *overrides_.seeds > kMostSeeds)
        throw InputError(fmt::format("--seeds must be from 1 to {}", kMostSeeds));
      campaign_.seeds = first_seeds(*overrides_.seeds);
    }
    read_limits();
    read_figures();
    for (const Field& entry : field("methods").items()) add_contender(entry);
    if (overrides_.instances.empty()) {
      add_listed_instances();
    } else {
      add_given_instances();
    }
    if (const Field groups = field("groups")) {
      for (const Field& entry : groups.items()) add_group(entry);
    }
    if (const Field plots = field("epochs")) {
      for (const Field& entry : plots.items()) add_epoch_plot(entry);
    }
    drop_unused_figures();
    return campaign_;
  }

 private:
  [[nodiscard]] Field field(std::string_view key) const {
    return {quick_ != nullptr && quick_->contains(key) ? *quick_ : file_, key};
  }

  void read_limits() {
    Limits& limits = campaign_.limits;
    limits = {overrides_.time_limit, overrides_.work_limit};
    for (const auto& limit : {limits.seconds, limits.work}) {
      if (limit && !(*limit > 0 && std::isfinite(*limit))) {
        throw InputError("a limit must be a positive number");
      }
    }
    for (const toml::table* table : {quick_, &std::as_const(file_)}) {
      if (table == nullptr || limits.seconds || limits.work) continue;
      limits = {Field(*table, "time-limit").positive_number(),
                Field(*table, "work-limit").positive_number()};
    }
    if (!limits.seconds && !limits.work) field("time-limit").fail("give time-limit or work-limit");
    if (field("threads")) limits.threads = static_cast<int>(field("threads").integer(1, 1024));
  }

  void add_contender(const Field& entry) {
    const toml::table& table = entry.table();
    Contender contender;
    contender.method = Field(table, "method").text();
    contender.label = Field(table, "label").text_or(contender.method);
    if (const Field set(table, "set"); set) read_settings(set.table(), "", contender.set);
    if (contender.is_peer()) {
      complete_peer(contender, entry);
    } else {
      allow_keys(table, {"label", "method", "set", "published"});
      entry.blame([&] { validate({.method = contender.method, .set = contender.set}); });
    }
    for (const Contender& other : campaign_.contenders) {
      if (other.label != contender.label) continue;
      entry.fail(fmt::format("two methods have the label '{}'", other.label));
    }
    if (const Field name(table, "published"); name) {
      const auto found = figures_.find(name.text());
      if (found == figures_.end()) {
        name.fail(fmt::format("no [published] file gives {} for '{}'",
                              campaign_.measure == Measure::kProof ? "seconds" : "a length",
                              name.text()));
      }
      campaign_.published.figures[contender.label] = found->second;
    }
    campaign_.contenders.push_back(contender);
  }

  void read_figures() {
    if (!field("published")) return;
    const toml::table& table = field("published").table();
    allow_keys(table, {"source", "file"});
    campaign_.published.source = Field(table, "source").text();
    const Field file(table, "file");
    const std::string path = os::joined(folder_, file.text());
    figures_ = file.blame([&] { return read_published(path, campaign_.measure); });
  }

  /// Keeps the published figures of the campaign's own instances.
  void drop_unused_figures() {
    auto& figures = campaign_.published.figures;
    for (auto& [label, row] : figures) {
      std::erase_if(row, [&](const auto& figure) { return !names_.contains(figure.first); });
    }
    std::erase_if(figures, [](const auto& row) { return row.second.empty(); });
  }

  [[nodiscard]] const Contender& labelled(const Field& label) const {
    const auto found = std::ranges::find(campaign_.contenders, label.text(), &Contender::label);
    if (found == campaign_.contenders.end())
      label.fail(fmt::format("no method has the label '{}'", label.text()));
    return *found;
  }

  void add_group(const Field& entry) {
    const toml::table& table = entry.table();
    allow_keys(table, {"title", "methods"});
    Group group{Field(table, "title").text()};
    for (const Field& label : Field(table, "methods").items()) {
      if (std::ranges::count(group.labels, label.text()) != 0)
        label.fail(fmt::format("'{}' is in this group twice", label.text()));
      group.labels.push_back(labelled(label).label);
    }
    campaign_.groups.push_back(std::move(group));
  }

  void add_epoch_plot(const Field& entry) {
    const toml::table& table = entry.table();
    allow_keys(table, {"title", "method", "instance"});
    const Field label(table, "method");
    label.expect(labelled(label).method == "genetic", "the label of a genetic method");
    const Field instance(table, "instance");
    std::string name = instance.text();
    if (!names_.contains(name)) {
      // The command line or a missing file may have taken the instance away. Another will do.
      if (!overrides_.quick && overrides_.instances.empty() && !overrides_.no_generated &&
          std::ranges::count(campaign_.absent, name) == 0)
        instance.fail(fmt::format("no instance has the name '{}'", name));
      const int size = size_in_name(name);
      name = std::ranges::min(campaign_.instances, {}, [&](const InstanceEntry& other) {
               return std::abs(other.nodes - size);
             }).name;
    }
    campaign_.epoch_plots.push_back({Field(table, "title").text_or("Epochs"), label.text(), name});
  }

  void complete_peer(Contender& peer, const Field& entry) const {
    const toml::table& table = entry.table();
    allow_keys(table, {"label", "method", "command", peer.method == "LKH" ? "set" : "arguments",
                       "published"});
    if (!campaign_.limits.seconds) {
      entry.fail(fmt::format("{} counts no work, so it needs a time-limit", peer.method));
    }
    std::string name = Field(table, "command").text_or(peer.method);
    if (os::file_name(name) != name) name = os::joined(folder_, name);
    peer.command = os::find_program(name);
    if (peer.command.empty()) {
      entry.fail(
          fmt::format("cannot find the program {}; put it on PATH, or give 'command'", name));
    }
    if (const Field arguments(table, "arguments"); arguments) {
      for (const Field& argument : arguments.items()) peer.arguments.push_back(argument.scalar());
    }
  }

  void add_instance(const InstanceEntry& entry) {
    if (!names_.insert(entry.name).second) {
      throw InputError(fmt::format("two instances have the name '{}'", entry.name));
    }
    campaign_.instances.push_back(entry);
  }

  void add_listed_instances() {
    for (const Field& source : field("instances").items()) {
      std::vector<InstanceEntry> entries;
      if (source.node().is_table() && source.table().contains("tsplib")) {
        entries = tsplib_entries(source.table());
      } else if (source.node().is_table()) {
        entries = generated_entries(source);
      } else {
        const std::string name = source.text();
        entries = source.blame([&] { return file_entries(folder_, name); });
      }
      for (const InstanceEntry& entry : entries) {
        if (!entry.recipe || !overrides_.no_generated) source.blame([&] { add_instance(entry); });
      }
    }
    if (campaign_.instances.empty()) {
      field("instances")
          .fail(campaign_.absent.empty()
                    ? "every instance is generated, so --no-generated leaves none"
                    : "--no-generated needs --tsplib, with a folder that has these instances");
    }
  }

  std::vector<InstanceEntry> tsplib_entries(const toml::table& table) {
    allow_keys(table, {"tsplib"});
    std::vector<InstanceEntry> entries;
    for (const Field& item : Field(table, "tsplib").items()) {
      const std::string name = item.text();
      item.expect(size_in_name(name) > 0 && name.find('/') == std::string::npos,
                  "names that hold the size, as kroA100 does");
      item.blame([&] {
        const std::optional<InstanceEntry> found =
            overrides_.tsplib ? tsplib_entry(*overrides_.tsplib, name) : std::nullopt;
        if (!found) campaign_.absent.push_back(name);
        entries.push_back(found ? *found : substitute_entry(name));
      });
    }
    return entries;
  }

  void add_given_instances() {
    std::int64_t least = 1;
    std::int64_t most = kLargestInt;
    if (const Field nodes = field("nodes")) {
      const std::vector<Field> ends = nodes.items();
      nodes.expect(ends.size() == 2, "the least and the greatest size, as in [200, 700]");
      least = ends[0].integer(1, kLargestInt);
      most = ends[1].integer(least, kLargestInt);
    }
    for (const std::string& name : overrides_.instances) {
      for (const InstanceEntry& entry : file_entries("", name)) {
        if (entry.nodes >= least && entry.nodes <= most) add_instance(entry);
      }
    }
    if (campaign_.instances.empty()) {
      field("nodes").fail(fmt::format("no instance given has {} to {} nodes", least, most));
    }
    std::stable_sort(campaign_.instances.begin(), campaign_.instances.end(),
                     [](const InstanceEntry& left, const InstanceEntry& right) {
                       return left.nodes < right.nodes;
                     });
  }

  std::string path_;
  std::string folder_;
  const Overrides& overrides_;
  toml::table file_;
  const toml::table* quick_ = nullptr;
  Campaign campaign_;
  std::set<std::string> names_;
  PublishedFigures figures_;
};

}  // namespace

Campaign read_experiment(const std::string& path, const Overrides& overrides) {
  if (overrides.tsplib && !os::is_folder(*overrides.tsplib)) {
    throw InputError(fmt::format("--tsplib: {} is not a folder", *overrides.tsplib));
  }
  return ExperimentReader(path, overrides).campaign();
}

std::vector<std::string> read_study(const std::string& path) {
  const toml::table file = parse_file(path);
  const Field experiments(file, "experiments");
  if (!experiments) return {};
  allow_keys(file, {"format", "experiments"});
  std::vector<std::string> paths;
  std::set<std::string> names;
  for (const Field& item : experiments.items()) {
    paths.push_back(os::joined(os::parent_of(path), item.text()));
    item.blame([&] { return contents_of(paths.back()); });
    const std::string name = file_stem(paths.back());
    if (!names.insert(name).second)
      item.fail(fmt::format("two experiments have the name '{}'", name));
  }
  return paths;
}

}  // namespace icosian::experiments
