<?xml version="1.0" encoding="UTF-8"?>
<!-- The beam pattern of an array of eight Lamb-wave transducers.
     Compare weights=uniform,binomial,chebyshev.
     Results: array.half_power_width_deg, array.side_lobe. -->
<wave format="1" model="lamb">
  <param name="weights" value="chebyshev"/>
  <param name="elements" value="8"/>
  <param name="steer" value="90 deg"/>
  <material young="73.1 GPa" poisson="0.33" density="2780 kg/m^3"/>
  <shape thickness="1 mm"/>
  <source frequency="300 kHz" element="7 mm"/>
  <array elements="$elements" pitch-ratio="0.5" weights="$weights" side-lobe-ratio="20"
         steer="$steer"/>
  <probe angle="80 deg"/>
</wave>
