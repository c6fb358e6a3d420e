<?xml version="1.0" encoding="UTF-8"?>
<!-- Dispersion puts ripples on a steepening sine (KdV-Burgers). Scaled variables. -->
<wave format="1" model="longitudinal">
  <param name="reynolds" value="20"/>
  <param name="dispersion" value="0.05"/>
  <medium reynolds="$reynolds" dispersion="$dispersion"/>
  <source shape="sine" amplitude="1"/>
  <run until="2"/>
</wave>
