<?xml version="1.0" encoding="UTF-8"?>
<!-- Frequencies of a silicon cantilever with two cracks.
     Results: frequency_Hz, and the mode shapes in modes.csv. -->
<beam format="1" analysis="modes" count="4" theory="timoshenko" ends="CF">
  <param name="k1" value="0.2"/>
  <material young="169 GPa" poisson="0.22" density="2330 kg/m^3"/>
  <shape length="2 um" thickness="100 nm" width="400 nm"/>
  <crack at="0.3" k1="$k1"/>
  <crack at="1.4 um" k1="$k1"/>
</beam>
