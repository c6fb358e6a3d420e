<?xml version="1.0" encoding="UTF-8"?>
<!-- A delay-and-sum image of a flaw in a plate.
     The echoes are synthesised. signals.csv shows the layout that a recording needs.
     Results: image.peak_range_mm, image.peak_angle_deg, probes. -->
<wave format="1" model="lamb">
  <param name="range" value="305 mm"/>
  <param name="angle" value="90 deg"/>
  <material young="73.1 GPa" poisson="0.33" density="2780 kg/m^3"/>
  <shape thickness="1 mm"/>
  <source frequency="300 kHz" element="7 mm"/>
  <array elements="8" pitch="8 mm" speed="5440 m/s"/>
  <image cycles="3">
    <target r="$range" angle="$angle"/>
  </image>
  <probe r="310 mm" angle="90 deg"/>
  <probe r="305 mm" angle="85 deg"/>
</wave>
