<?xml version="1.0" encoding="UTF-8"?>
<!-- A plane nonlinear shear wave in a relaxing solid. Scaled variables. -->
<wave format="1" model="shear">
  <param name="relaxation" value="0.5"/>
  <param name="viscosity" value="0"/>
  <param name="distance" value="1"/>
  <medium sign="1" relaxation="$relaxation" relaxation-time="0.5" viscosity="$viscosity"/>
  <source shape="sine" amplitude="1"/>
  <run until="$distance"/>
  <probe x="0.5"/>
  <probe x="2.5"/>
</wave>
