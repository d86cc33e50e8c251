#include "experiments/store.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>

#include "experiments/json_numbers.hpp"
#include "icosian/errors.hpp"
#include "icosian/solve.hpp"
#include "runtime/budget.hpp"
#include "runtime/os/paths.hpp"

namespace icosian::experiments {
namespace {

/// Version 2 only adds keys to version 1, so one folder may have lines of both.
constexpr int kStoreFormat = 2;

/// A peer's message or a file's name need not be UTF-8.
std::string dump_line(const Json& value, int indent = -1) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

/// Gives `use` the object in `text`, and names `place` in any error.
template <class Use>
void read_object(const std::string& place, const std::string& text, const Use& use) {
  try {
    const Json object = Json::parse(text);
    const int format = object.at("format");
    if (format < 1 || format > kStoreFormat) {
      throw InputError(fmt::format("it has format {}, and this version of icosian reads 1 to {}",
                                   format, kStoreFormat));
    }
    use(object);
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{}: it is damaged: {}", place, error.what()));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", place, error.what()));
  }
}

Record record_from(const Json& line) {
  const std::string status = line.at("status");
  const std::optional<Outcome> outcome = outcome_named(status);
  if (!outcome) throw InputError(fmt::format("unknown status '{}'", status));
  Record record{.outcome = *outcome,
                .message = line.at("message"),
                .length = from_json_number(line.at("length")),
                .bound = from_json_number(line.at("lower_bound")),
                .seconds = line.at("seconds"),
                .cpu_seconds = line.at("cpu_seconds"),
                .work = from_json_number(line.at("work"))};
  for (const Json& row : line.at("trace")) {
    record.trace.push_back(
        {row.at(0), row.at(1), from_json_number(row.at(2)), from_json_number(row.at(3))});
  }
  for (const Json& row : line.value("epochs", Json::array())) {
    record.epochs.push_back({row.at(0), row.at(1), row.at(2)});
  }
  return record;
}

/// What a report shows beyond the runs. A plan need not have any of it.
void save_presentation(const Campaign& campaign, Json& plan) {
  for (const Group& group : campaign.groups) {
    plan["groups"].push_back({{"title", group.title}, {"methods", group.labels}});
  }
  for (const EpochPlot& plot : campaign.epoch_plots) {
    plan["epochs"].push_back(
        {{"title", plot.title}, {"method", plot.label}, {"instance", plot.instance}});
  }
  if (!campaign.absent.empty()) plan["absent"] = campaign.absent;
  for (const auto& [label, figures] : campaign.published.figures) {
    plan["published"]["source"] = campaign.published.source;
    for (const auto& [instance, value] : figures) {
      plan["published"]["figures"][label][instance] =
          to_json_number(std::isfinite(value) ? std::optional(value) : std::nullopt);
    }
  }
}

void load_presentation(const Json& plan, Campaign& campaign) {
  for (const Json& entry : plan.value("groups", Json::array())) {
    entry.at("methods").get_to(campaign.groups.emplace_back(Group{entry.at("title")}).labels);
  }
  for (const Json& entry : plan.value("epochs", Json::array())) {
    campaign.epoch_plots.push_back({entry.at("title"), entry.at("method"), entry.at("instance")});
  }
  if (plan.contains("absent")) plan.at("absent").get_to(campaign.absent);
  if (!plan.contains("published")) return;
  campaign.published.source = plan.at("published").at("source");
  for (const auto& method : plan.at("published").at("figures").items()) {
    for (const auto& figure : method.value().items()) {
      campaign.published.figures[method.key()][figure.key()] =
          from_json_number(figure.value()).value_or(kUnlimited);
    }
  }
}

/// Calls `use(object, text)` for each whole line of a folder's journals.
template <class Use>
void for_each_line(const std::string& folder, const Use& use) {
  for (const std::string& path : os::matching(os::literal_pattern(folder) + "/results/*.jsonl")) {
    std::ifstream file(os::to_path(path), std::ios::binary);
    if (!file) throw InputError(fmt::format("{}: {}", path, std::strerror(errno)));
    std::string text;
    // A line that ends at the end of the file, with no newline, was cut short.
    for (int number = 1; std::getline(file, text) && !file.eof(); ++number) {
      read_object(fmt::format("{}:{}", path, number), text,
                  [&](const Json& line) { use(line, text); });
    }
  }
}

}  // namespace

void save_plan(const std::string& folder, const Campaign& campaign) {
  Json plan = {{"format", kStoreFormat},
               {"title", campaign.title},
               {"description", campaign.description},
               {"measure", campaign.measure == Measure::kProof ? "proof" : "length"},
               {"time_limit", to_json_number(campaign.limits.seconds)},
               {"work_limit", to_json_number(campaign.limits.work)},
               {"threads", campaign.limits.threads},
               {"seeds", campaign.seeds}};
  for (const Contender& contender : campaign.contenders) {
    plan["methods"].push_back({{"label", contender.label},
                               {"method", contender.method},
                               {"set", contender.set},
                               {"arguments", contender.arguments}});
  }
  for (const InstanceEntry& entry : campaign.instances) {
    plan["instances"].push_back(
        {{"name", entry.name}, {"nodes", entry.nodes}, {"fingerprint", entry.fingerprint}});
  }
  save_presentation(campaign, plan);
  update_file(folder + "/campaign.json", dump_line(plan, 1));
}

Campaign load_plan(const std::string& folder) {
  const std::string path = folder + "/campaign.json";
  Campaign campaign;
  read_object(path, contents_of(path), [&](const Json& plan) {
    campaign.title = plan.at("title");
    campaign.description = plan.at("description");
    campaign.measure = plan.at("measure") == "proof" ? Measure::kProof : Measure::kLength;
    campaign.limits = {from_json_number(plan.at("time_limit")),
                       from_json_number(plan.at("work_limit")), plan.at("threads")};
    plan.at("seeds").get_to(campaign.seeds);
    for (const Json& entry : plan.at("methods")) {
      Contender contender{entry.at("label"), entry.at("method")};
      entry.at("set").get_to(contender.set);
      entry.at("arguments").get_to(contender.arguments);
      campaign.contenders.push_back(contender);
    }
    for (const Json& entry : plan.at("instances")) {
      campaign.instances.push_back({entry.at("name"), entry.at("nodes"), entry.at("fingerprint")});
    }
    load_presentation(plan, campaign);
  });
  return campaign;
}

std::map<std::string, Record> load_records(const std::string& folder) {
  std::map<std::string, Record> records;
  for_each_line(folder, [&](const Json& line, const std::string& /*text*/) {
    records.emplace(line.at("key").get<std::string>(), record_from(line));
  });
  return records;
}

Journal::Journal(const std::string& folder, const std::string& name)
    : path_(folder + "/results/" + name + ".jsonl") {
  make_folder(folder + "/results");
  if (const std::error_code error = file_.open(path_, os::File::Mode::kAppend)) {
    throw InputError(fmt::format("{}: {}", path_, error.message()));
  }
  // Some network file systems have no locks; there the campaign goes on without one.
  if (file_.try_lock() == os::File::Lock::kTaken) {
    throw InputError(fmt::format("{}: another campaign is writing to it", path_));
  }
  const std::size_t whole_lines = contents_of(path_).rfind('\n') + 1;
  if (const std::error_code error = file_.truncate(whole_lines)) {
    throw OutputError(fmt::format("{}: {}", path_, error.message()));
  }
}

void Journal::append(const Campaign& campaign, const Job& job, const Record& record) {
  Json trace = Json::array();
  for (const TraceRow& row : record.trace) {
    trace.push_back({row.seconds, row.work, to_json_number(row.length), to_json_number(row.bound)});
  }
  Json line = {{"format", kStoreFormat},
               {"version", version()},
               {"key", job.key},
               {"label", campaign.contenders[job.contender].label},
               {"instance", campaign.instances[job.instance].name},
               {"seed", job.seed},
               {"status", to_string(record.outcome)},
               {"message", record.message},
               {"length", to_json_number(record.length)},
               {"lower_bound", to_json_number(record.bound)},
               {"seconds", record.seconds},
               {"cpu_seconds", record.cpu_seconds},
               {"work", to_json_number(record.work)},
               {"tour", record.tour},
               {"trace", trace}};
  for (const Epoch& epoch : record.epochs) {
    line["epochs"].push_back({epoch.number, epoch.champion, epoch.mean});
  }
  write(dump_line(line));
}

void Journal::copy_from(const std::string& folder, std::set<std::string>& keys) {
  for_each_line(folder, [&](const Json& line, const std::string& text) {
    const auto wanted = keys.find(line.at("key").get<std::string>());
    if (wanted == keys.end() || is_fault(record_from(line).outcome)) return;
    write(text + '\n');
    keys.erase(wanted);
  });
}

void Journal::write(std::string_view line) {
  std::error_code error = file_.write(line);
  if (!error) error = file_.flush_to_disk();
  if (error) throw OutputError(fmt::format("{}: {}", path_, error.message()));
}

}  // namespace icosian::experiments
