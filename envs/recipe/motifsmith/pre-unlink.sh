#!/bin/sh
rm -rf "${PREFIX:?}/share/motifsmith/compiled"
