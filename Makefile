# The everyday jobs. CMake does the building; `make help` lists them.

PREFIX ?= /usr/local
BUILD = build
JOBS = $(shell getconf _NPROCESSORS_ONLN)
WINDOW = ON
WERROR = OFF
# PACKAGES=true installs nothing.
PACKAGES = scripts/packages

MAKEFLAGS += --no-print-directory
.NOTPARALLEL:
.PHONY: all run test test-roms test-cross lint bench fuzz install uninstall package test-package \
	web serve web-test clean help

BASICS = build $(if $(filter ON,$(WINDOW)),window)

# $(call configure,FOLDER,OPTIONS) and $(call compile,FOLDER,OPTIONS). Ninja is used if it is there.
configure = env $$(command -v ninja >/dev/null && echo CMAKE_GENERATOR=Ninja) \
	cmake -S . -B $(1) --log-level=WARNING -DNASCOM_WINDOW=$(WINDOW) -DNASCOM_WERROR=$(WERROR) $(2) \
	>/dev/null
compile = $(call configure,$(1),$(2)) && cmake --build $(1) -j $(JOBS)
run_tests = ctest --test-dir $(1) -j $(JOBS) --output-on-failure --no-tests=error

all: ## Build build/nascom
	@$(PACKAGES) $(BASICS) || echo "Going on with what is installed."
	@$(call compile,$(BUILD),-DNASCOM_TESTS=OFF)

run: all ## Start the machine, or with no terminal run an example
	@if [ -t 0 ] && [ -t 1 ]; then $(BUILD)/nascom; \
	else $(BUILD)/nascom run examples/mandelbrot.bas </dev/null; fi

test: ## Run all tests, then again under ASan and UBSan, and the threads test under TSan
	@$(PACKAGES) $(BASICS) test
	@$(call compile,$(BUILD),-DNASCOM_TESTS=ON)
	$(call run_tests,$(BUILD))
	@$(call compile,$(BUILD)/thread,-DNASCOM_SANITIZE=thread) --target threads_test
	$(call run_tests,$(BUILD)/thread) -R '^threads$$'
	@$(call compile,$(BUILD)/address,$(ADDRESS_OPTIONS))
	$(call run_tests,$(BUILD)/address)

ADDRESS_OPTIONS = -DNASCOM_SANITIZE=address,undefined

test-roms: ## Run the cases on MONITOR_ROM=FILE and BASIC_ROM=FILE, and compare random programs
	@test -n "$(MONITOR_ROM)" -a -n "$(BASIC_ROM)" || \
		{ echo "Usage: make test-roms MONITOR_ROM=FILE BASIC_ROM=FILE" >&2; exit 2; }
	@$(PACKAGES) $(BASICS) test
	@$(call compile,$(BUILD),-DNASCOM_TESTS=ON)
	$(BUILD)/differential $(ROMS)
	tests/conformance/check '$(BUILD)/nascom $(ROMS)'

ROMS = $(if $(MONITOR_ROM),--monitor-rom "$(shell realpath "$(MONITOR_ROM)")") \
	$(if $(BASIC_ROM),--basic-rom "$(shell realpath "$(BASIC_ROM)")")

test-cross: ## Run the cases in a 32-bit x86 build and, under qemu-user, an aarch64 one
	@$(PACKAGES) build cross
	tests/packaging/cross $(BUILD) -DNASCOM_WERROR=$(WERROR)

lint: ## Check format and lint
	@$(PACKAGES) $(BASICS) test lint
	@$(call configure,$(BUILD),-DNASCOM_TESTS=ON)
	scripts/lint $(BUILD)

bench: ## Measure speed and memory; MONITOR_ROM and BASIC_ROM add ratios to the original
	@$(PACKAGES) $(BASICS) bench web
	@$(call compile,$(BUILD),-DNASCOM_TESTS=ON)
	@$(call compile,$(BUILD)/wasm,--toolchain cmake/wasi.cmake --no-warn-unused-cli) --target script
	bench/all $(BUILD) $(ROMS)

fuzz: ## Run each fuzz target, or those in TARGETS, for SECONDS (600) of processor time
	@$(PACKAGES) $(BASICS) test fuzz
	@$(call compile,$(BUILD)/fuzz,$(FUZZ_OPTIONS)) --target fuzzers
	tests/fuzz/run $(BUILD)/fuzz --seconds $(SECONDS) --jobs $(JOBS) $(TARGETS)

SECONDS = 600
FUZZ_OPTIONS = -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG=-O1 \
	-DNASCOM_SANITIZE=address,undefined,fuzzer-no-link

install: ## Install under PREFIX (/usr/local), and DESTDIR if it is set
	@$(PACKAGES) install
	@$(MAKE) all
	cmake --install $(BUILD) --prefix "$(PREFIX)"

uninstall: ## Remove what the last `make install` put there
	sed 's|^|$(DESTDIR)|' $(BUILD)/install_manifest.txt | xargs -d '\n' rm -f

package: ## Build a Debian package in build/
	@$(PACKAGES) $(BASICS) install package
	@$(call compile,$(BUILD)/package,-DNASCOM_TESTS=OFF -DCMAKE_INSTALL_PREFIX=/usr)
	cpack --config $(BUILD)/package/CPackConfig.cmake -B $(abspath $(BUILD))

test-package: package ## Check that package with lintian, and run the program in it
	@$(PACKAGES) test-package
	NASCOM_BUILD=$(BUILD) PYTHONPATH=tests python3 -B tests/packaging/package_test.py

WEB = apps/web
PORT = 8000

# npm writes this file last.
$(WEB)/node_modules/.package-lock.json: $(WEB)/package.json $(WEB)/package-lock.json
	cd $(WEB) && npm ci

web: ## Build the web page in build/web
	@$(PACKAGES) web || echo "Going on with what is installed."
	@$(MAKE) -s $(WEB)/node_modules/.package-lock.json
	@$(call compile,$(BUILD)/wasm,--toolchain cmake/wasi.cmake --no-warn-unused-cli) --target nascom
	node $(WEB)/build.js $(BUILD)

serve: web ## Serve the page on localhost, at PORT (8000)
	node $(WEB)/build.js $(BUILD) --serve $(PORT)

web-test: web ## Lint the page, test it in Chromium, and run the cases on its WebAssembly
	@$(PACKAGES) web-test
	@cmake --build $(BUILD)/wasm -j $(JOBS)
	$(WEB)/test/all $(BUILD)

clean: ## Remove all that was built
	rm -rf $(BUILD) $(WEB)/node_modules

help:
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 14
