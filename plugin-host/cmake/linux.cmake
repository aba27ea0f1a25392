# All that the build knows about Linux. A port adds a file like this one.

set(UPSTAGE_DEFAULT_CLAP_DIR /usr/share/dpf/distrho/src)
set(UPSTAGE_DEFAULT_VST3_SDK_DIR /usr/share/juce/modules/juce_audio_processors/format_types/VST3_SDK)
set(UPSTAGE_PLATFORM_SOURCES linux.cpp linux_helper_process.cpp linux_pane.cpp)
list(TRANSFORM UPSTAGE_PLATFORM_SOURCES PREPEND "${CMAKE_CURRENT_LIST_DIR}/../platform/")
set(UPSTAGE_PLATFORM_VST3_SOURCES "${CMAKE_CURRENT_LIST_DIR}/../platform/linux_vst3_entry.cpp")

# A host may load other plugins with another QuickJS, so nothing but the entry points is visible.
function(export_only target)
  set(list "${CMAKE_CURRENT_BINARY_DIR}/${target}.exports")
  file(CONFIGURE OUTPUT "${list}" CONTENT "{ global: ${ARGN}; local: *; };\n")
  target_link_options(${target} PRIVATE "LINKER:--version-script=${list}" "LINKER:--gc-sections")
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS "${list}")
endfunction()

# The program that shows the editor's page. Only it links GTK and WebKit.
function(add_helper target)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(webkit REQUIRED IMPORTED_TARGET webkit2gtk-4.1>=2.40 x11)
  add_executable(${target} helper/embedding.cpp helper/main.cpp)
  target_link_libraries(${target} PRIVATE upstage_options PkgConfig::webkit)
endfunction()

function(package_clap target name folder)
  export_only(${target} clap_entry)
  target_link_options(${target} PRIVATE "LINKER:-z,defs")
  set_target_properties(${target} PROPERTIES
    PREFIX "" OUTPUT_NAME "${name}" SUFFIX .clap LIBRARY_OUTPUT_DIRECTORY "${folder}")
endfunction()

function(package_vst3 target name folder)
  export_only(${target} GetPluginFactory ModuleEntry ModuleExit)
  target_link_options(${target} PRIVATE "LINKER:-z,defs")
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME "${name}"
    LIBRARY_OUTPUT_DIRECTORY "${folder}/${name}.vst3/Contents/${CMAKE_SYSTEM_PROCESSOR}-linux")
endfunction()
