# make            target/release/{yo,yo0,yail,yue,yue.so}
# make bootstrap  stages 0 to 3, in build/stage{1,2,3}
# make test       every test              (FILTER=text runs those with that text in their names)
# make bench      every benchmark         (likewise)
# make generated  10,000 generated programs with tcc (SEEDS=A..B for others), and 200 with gcc -O2 and the sanitizers
# make cross      the test programs on aarch64, i386 and static musl, and linked for Windows (FILTER=text for some)
# make quick      the inner loop: stage 1, unoptimised, and the Yo and Youlang test programs through it (likewise)
# make dist       build/yo-VERSION.tar.gz: the sources, with the compiler as C
# make installs   checks the three ways to install, far from the checkout

CARGO ?= cargo
TOOLS ?= build/tools
RELEASE = $(or $(CARGO_TARGET_DIR),target)/release
YO ?= $(RELEASE)/yo
SEEDS ?= 0..10000
QUICK_CC ?= $(if $(shell command -v tcc),tcc,$(CC))

.PHONY: all bootstrap test bench generated cross quick dist installs clean
.DELETE_ON_ERROR:

all:
	$(CARGO) build --release
	@$(MAKE) --no-print-directory $(RELEASE)/yue.so

# The `yue` library for a stock Lua 5.4, whose own functions it calls.
%/yue.so: $(YO)
	$(YO) emit-c --lib selfhost/yue_library.yo -o $@.c
	$(CC) -O2 $(CFLAGS) -fPIC -shared $(if $(filter Darwin,$(shell uname)),-undefined dynamic_lookup) $@.c -o $@ -lm
	@rm $@.c

bootstrap: $(TOOLS)/yo-stages
	@$(TOOLS)/yo-stages bootstrap

test:
	$(CARGO) test --release --no-fail-fast -- $(FILTER)

bench:
	$(CARGO) bench --bench ratios -- $(FILTER)

generated:
	SEEDS=$(SEEDS) $(CARGO) test --release --test generated -- --nocapture
	SEEDS=10000..10200 SANITIZE=1 $(CARGO) test --release --test generated -- --nocapture

cross:
	FILTER='$(FILTER)' $(CARGO) test --release --test cross -- --ignored --nocapture --test-threads 1

quick: build/quick/yoc
	@CC="$(QUICK_CC)" $(TOOLS)/yo-stages test build/quick/yoc $(FILTER)

build/quick/yoc: $(TOOLS)/yo-stages $(shell find selfhost stdlib runtime-c)
	@mkdir -p $(@D)
	$(TOOLS)/yo0 selfhost/main.yo -o $@.c
	$(QUICK_CC) -g $@.c -o $@ -lm

# The archive holds the last commit. In it, `make yoc` needs only a C compiler.
DIST = yo-$(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
dist: bootstrap
	rm -rf build/$(DIST)
	git archive --prefix=$(DIST)/ HEAD | tar -x -C build
	cd build/$(DIST) && ../stage3/yoc selfhost/main.yo -o yoc.c
	tar -czf build/$(DIST).tar.gz -C build $(DIST)

# Only the archive has yoc.c.
yoc: yoc.c
	$(CC) -O2 $(CFLAGS) yoc.c -o $@ -lm

installs:
	CARGO="$(CARGO)" bash tests/installs.sh $(FILTER)

# Stage 0 and its helper. Without the feature `compiler`, build.rs runs no bootstrap of its own.
build/tools/yo-stages: $(shell find bootstrap driver/testing -name '*.rs') \
		driver/bin/stages.rs driver/stages.rs driver/c_compiler.rs driver/environment.rs driver/files.rs
	$(CARGO) build --release --no-default-features --features stages
	@mkdir -p $(@D)
	@cp -f $(addprefix $(RELEASE)/,yo0 yo-stages) $(@D)

clean:
	rm -rf build
	$(CARGO) clean
