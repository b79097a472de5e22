global using RobustScreening.Service.Tests.Harness;
global using static RobustScreening.Service.Tests.Harness.TestBed;
