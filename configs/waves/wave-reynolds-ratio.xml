<?xml version="1.0" encoding="UTF-8"?>
<!-- The Reynolds number from the ratio of two measured harmonics. Scaled variables. -->
<wave format="1" model="longitudinal">
  <param name="ratio" value="0.35"/>
  <param name="distance" value="1"/>
  <source shape="sine" amplitude="1"/>
  <run until="$distance"/>
  <fit ratio="$ratio" ratio-error="0.002"/>
</wave>
