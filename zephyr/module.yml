name: corbel
build:
  cmake: cmake/zephyr
  kconfig: cmake/zephyr/Kconfig
