#include "platform/macos/page_classes.h"

#include <algorithm>
#include <string_view>
#include <utility>

namespace upstage::platform {
namespace {

using objc::Id;
using objc::Selector;
using objc::send;

/// kVK_Space.
constexpr unsigned short kSpaceKey = 49;

/// NSEventModifierFlags: Command, and it together with Shift, Control and Option.
constexpr unsigned long kCommand = 1UL << 20U;
constexpr unsigned long kModifiers = 0xFUL << 17U;

/// An application's Edit menu sends these actions, but a host's would cut and paste in its own project.
constexpr std::pair<std::string_view, const char*> kEditActions[] = {
    {"a", "selectAll:"}, {"c", "copy:"}, {"v", "paste:"}, {"x", "cut:"}};

/// WKNavigationActionPolicy.
constexpr long kCancel = 0;
constexpr long kAllow = 1;

/// How every block starts.
struct DecisionBlock {
  void* isa;
  int flags;
  int reserved;
  void (*invoke)(DecisionBlock*, long policy);
};

/// Never destroyed, as a host may close an editor while it exits.
std::vector<PageEvents*>& openPages() {
  static auto* const pages = new std::vector<PageEvents*>;
  return *pages;
}

PageEvents* pageOf(Id object) {
  const auto found = std::ranges::find_if(openPages(), [&](const PageEvents* page) {
    return page->view.get() == object || page->delegate.get() == object;
  });
  return found != openPages().end() ? *found : nullptr;
}

void onKey(Id view, Selector method, Id event) {
  const PageEvents* page = pageOf(view);
  const bool forHost = page != nullptr && !page->typing && send<unsigned short>(event, "keyCode") == kSpaceKey;
  Id next = forHost ? send<Id>(view, "nextResponder") : nullptr;
  Id receiver = next != nullptr ? next : view;
  const objc::Function call =
      next != nullptr ? objc::dispatcher(next, method) : objc::implementation(objc::findClass("WKWebView"), method);
  if (call != nullptr) reinterpret_cast<void (*)(Id, Selector, Id)>(call)(receiver, method, event);
}

/// Null unless the event is a shortcut for editing text.
const char* editActionOf(Id event) {
  if ((send<unsigned long>(event, "modifierFlags") & kModifiers) != kCommand) return nullptr;
  // With Command held, these are Latin letters on a Cyrillic or Greek keyboard too. Caps Lock may make them capitals.
  const std::string key = objc::text(send<Id>(send<Id>(event, "characters"), "lowercaseString"));
  for (const auto& [letter, action] : kEditActions) {
    if (key == letter) return action;
  }
  return nullptr;
}

/// AppKit offers a shortcut to every view of the window, whichever has the focus.
bool onShortcut(Id view, Selector method, Id event) {
  const PageEvents* page = pageOf(view);
  const bool typing = page != nullptr && page->typing && send<Id>(send<Id>(view, "window"), "firstResponder") == view;
  if (const char* action = typing ? editActionOf(event) : nullptr) {
    send(view, action, Id{});
    return true;
  }
  const objc::Function inherited = objc::implementation(objc::findClass("WKWebView"), method);
  return reinterpret_cast<signed char (*)(Id, Selector, Id)>(inherited)(view, method, event) != 0;
}

bool takeFirstClick(Id /*view*/, Selector /*method*/, Id /*event*/) { return true; }

void emptyMenu(Id /*view*/, Selector /*method*/, Id menu, Id /*event*/) { send(menu, "removeAllItems"); }

void onMessage(Id delegate, Selector /*method*/, Id /*controller*/, Id message) {
  PageEvents* page = pageOf(delegate);
  if (page == nullptr) return;
  const std::string name = objc::text(send<Id>(message, "name"));
  Id body = send<Id>(message, "body");
  if (name == "plugin") page->messages.push_back(objc::text(body));
  if (name == "typing") page->typing = send<signed char>(body, "boolValue") != 0;
  if (name == "taken") page->busy = false;
}

/// After the page, nothing loads: no link, no dropped file and no reload.
void onNavigation(Id delegate, Selector /*method*/, Id /*view*/, Id /*action*/, DecisionBlock* decide) {
  PageEvents* page = pageOf(delegate);
  decide->invoke(decide, page != nullptr && !std::exchange(page->loaded, true) ? kAllow : kCancel);
}

void onDeath(Id delegate, Selector /*method*/, Id /*view*/) {
  if (PageEvents* page = pageOf(delegate)) page->died = true;
}

}  // namespace

PageEvents::PageEvents() { openPages().push_back(this); }

PageEvents::~PageEvents() { std::erase(openPages(), this); }

Id pageViewClass() {
  static Id defined = objc::defineClass("WKWebView", {{"keyDown:", "v@:@", onKey},
                                                      {"keyUp:", "v@:@", onKey},
                                                      {"performKeyEquivalent:", "B@:@", onShortcut},
                                                      {"acceptsFirstMouse:", "B@:@", takeFirstClick},
                                                      {"willOpenMenu:withEvent:", "v@:@@", emptyMenu}});
  return defined;
}

Id pageDelegateClass() {
  static Id defined = objc::defineClass(
      "NSObject", {{"userContentController:didReceiveScriptMessage:", "v@:@@", onMessage},
                   {"webView:decidePolicyForNavigationAction:decisionHandler:", "v@:@@@?", onNavigation},
                   {"webViewWebContentProcessDidTerminate:", "v@:@", onDeath}});
  return defined;
}

}  // namespace upstage::platform
