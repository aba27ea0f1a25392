// A plugin host for the tests: `test-host clap|vst3 BINARY`. It answers each line of JSON with another,
// for the plugin instance that the line names. tests/support/host.ts is its other end.

#include <clocale>
#include <iostream>
#include <map>
#include <utility>

#include "driver.h"
#include "playback.h"

namespace {

constexpr std::uint32_t kMostFrames = 16384;
constexpr int kTickMs = 16;

struct Slot {
  std::unique_ptr<Driver> driver;
  std::unique_ptr<Playback> playback;
};

using Slots = std::map<int, Slot>;

void serveEditor(Driver& driver) {
  if (!driver.view) return;
  if (driver.timers > 0) driver.view->tick();
  driver.view->window->noteKeys(driver.notices);
}

Json openEditor(Driver& driver, const Json& request) {
  std::unique_ptr<View> view = driver.createView();
  if (!request["scale"].is_null()) view->setScale(request["scale"]);
  view->window = std::make_unique<HostWindow>(request["left"], view->size());
  driver.view = std::move(view);
  driver.view->open();
  return driver.view->window->id();
}

Json finish(Slot& slot) {
  while (!slot.playback->endsWithin(std::chrono::milliseconds(kTickMs))) {
    runEvents();
    serveEditor(*slot.driver);
  }
  return std::exchange(slot.playback, nullptr)->result();
}

Json takeEdits(Driver& driver) {
  Json edits = Json::array();
  for (const auto& [step, id, value] : driver.edits) edits.push_back({step, id, value});
  driver.edits.clear();
  return edits;
}

template <class Value>
Json orNull(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

Json answer(Slot& slot, const Json& request) {
  Driver& driver = *slot.driver;
  const std::string action = request["action"];
  if (action == "list") return driver.list();
  if (action == "setBuses") return driver.setBuses(request["input"], request["output"]);
  if (action == "buses") return {{"input", driver.bus(true)}, {"output", driver.bus(false)}};
  if (action == "activate") return driver.activate(driver.activeRateHz = request["rate"], kMostFrames);
  if (action == "timing") return driver.timing();
  if (action == "finish") return finish(slot);
  if (action == "residentBytes") return residentBytes();
  if (action == "openEditor") return openEditor(driver, request);
  if (action == "editorSize") return {driver.view->size().width, driver.view->size().height};
  if (action == "timers") return driver.timers;
  if (action == "strayCalls") return driver.strayCalls.load();
  if (action == "parameters") return driver.parameters();
  if (action == "toText") return orNull(driver.toText(request["id"], request["value"]));
  if (action == "fromText") return orNull(driver.fromText(request["id"], request["text"]));
  if (action == "decimalPoint")
    return std::localeconv()->decimal_point;  // NOLINT(concurrency-mt-unsafe): no other thread runs.
  if (action == "save") {
    SlowStream stream{"", request["chunkBytes"]};
    return driver.save(stream) ? Json(stream.bytes) : Json();
  }
  if (action == "load") {
    SlowStream stream{readFile(request["file"]), request["chunkBytes"]};
    return std::async(request["onWorker"] ? std::launch::async : std::launch::deferred,
                      [&] { return driver.load(stream); })
        .get();
  }
  if (action == "create") {
    driver.create(request["index"], request["habits"]);
  } else if (action == "start") {
    slot.playback = std::make_unique<Playback>(driver, request);
  } else if (action == "deactivate") {
    driver.deactivate();
  } else if (action == "closeEditor") {
    driver.view.reset();
  } else if (action == "scaleEditor") {
    driver.view->setScale(request["scale"]);
  } else if (action == "resizeEditor") {
    driver.view->resize({request["width"], request["height"]});
  } else if (action == "set") {
    driver.set(request["id"], request["value"]);
  } else {
    return driver.special(request);
  }
  return nullptr;
}

}  // namespace

int main(int count, char** given) try {
  takeUserLocale();
  const std::vector<std::string> arguments = argumentsOf(count, given);
  if (arguments.size() != 3) throw std::runtime_error("usage: test-host clap|vst3 BINARY");
  const auto load = arguments[1] == "clap" ? loadClap : loadVst3;
  Slots slots;
  const auto serve = [&slots] {
    runEvents();
    for (const auto& [instance, slot] : slots) serveEditor(*slot.driver);
  };
  while (const std::optional<std::string> line = nextRequest(serve)) {
    const Json request = Json::parse(*line);
    Json reply{{"result", nullptr}, {"notices", Json::array()}, {"edits", Json::array()}};
    if (request["action"] == "system") {
      reply["result"] = answerForSystem(request);
    } else if (request["action"] == "destroy") {
      slots.erase(request["instance"].get<int>());
    } else {
      Slot& slot = slots[request["instance"]];
      if (!slot.driver) slot.driver = load(arguments[2]);
      reply["result"] = answer(slot, request);
      slot.driver->idle(slot.playback != nullptr);
      if (!slot.playback) reply["edits"] = takeEdits(*slot.driver);
      reply["notices"] = std::exchange(slot.driver->notices, {});
    }
    std::cout << reply.dump(-1, ' ', false, Json::error_handler_t::replace) << std::endl;
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
