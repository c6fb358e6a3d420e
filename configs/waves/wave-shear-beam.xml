<?xml version="1.0" encoding="UTF-8"?>
<!-- A shear beam, whose coupling makes even harmonics off the axis. Scaled variables. -->
<wave format="1" model="shear">
  <param name="coupling" value="0.3"/>
  <medium sign="1" relaxation="0.5" relaxation-time="0.5" diffraction="0.25" coupling="$coupling"/>
  <source shape="sine" amplitude="1"/>
  <run until="0.5"/>
  <probe y="0.5"/>
</wave>
