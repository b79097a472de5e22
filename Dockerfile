FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
# Compiled ahead of time, a new container answers its first requests about a third sooner.
RUN dotnet publish src/Api --configuration Release --use-current-runtime --no-self-contained -p:PublishReadyToRun=true --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
ENV PATH="/app:$PATH" ASPNETCORE_HTTP_PORTS=""
USER $APP_UID
EXPOSE 5080
ENTRYPOINT ["robust-screening"]
CMD ["serve", "--urls", "http://0.0.0.0:5080"]
